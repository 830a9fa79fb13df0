// The first thing that a new user sees, and what Help shows again.

import manual from "../../../../docs/playground.md?url&no-inline";
import { openDialog } from "./dialogs";
import { button, h } from "./dom";

const KEYS: [string, string][] = [
  ["F9", "Run, or continue"],
  ["F8, Shift+F8", "Step to the next line, or back"],
  ["Ctrl+B", "Set a breakpoint, as a click on a line number does"],
  ["Tab, Ctrl+/", "Indent, comment; Escape and then Tab leaves the editor"],
  ["Ctrl+O, Ctrl+S", "Open or save a file"],
  ["← →", "Go back and forth in the backpatching"],
  ["T, arrows, Enter", "Among the blocks: open the toolbox, move, choose"],
];

export interface Start {
  title: string;
  detail: string;
  go: () => void;
}

export function welcome(starts: Start[]): void {
  const card = ({ title, detail, go }: Start) =>
    button([h("strong", {}, title), h("span", {}, detail)], () => {
      dialog.close();
      go();
    });
  const dialog = openDialog(
    "Welcome to the playground",
    h(
      "p",
      {},
      "Write a program, watch it become three-address code, and run it. Your work stays in this browser.",
    ),
    h("div", { class: "starts" }, starts.map(card)),
    h("h3", {}, "Keys"),
    h(
      "dl",
      {},
      KEYS.flatMap(([keys, effect]) => [h("dt", {}, keys), h("dd", {}, effect)]),
    ),
    h("p", {}, h("a", { href: manual, download: "playground.md" }, "Download the manual")),
    h("h3", {}, "Credits"),
    h(
      "p",
      { class: "muted" },
      "The blocks, their files and the Roonie language follow the Open Roonie project. " +
        "The page is built with Blockly, CodeMirror and dagre, under ",
      h("a", { href: "/licences.txt", target: "_blank" }, "their licences"),
      ".",
    ),
  );
}
