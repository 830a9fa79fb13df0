// What each pass of the optimiser removes and adds.

import type { Diff } from "../api";
import { h, prose } from "../ui/dom";
import { type LightSource, type View, coloured, instructionRow, note } from "./view";

const MOST_ROWS = 10_000;

const SIGNS = { kept: " ", removed: "−", added: "+" };

export function diffs(passes: Diff[], lightSource: LightSource): View {
  if (passes.flatMap(({ hunks }) => hunks.flat()).length > MOST_ROWS) {
    return note(
      "The passes change too much for the page. `--emit passes` prints the code after each.",
    );
  }
  const row = ({ change, number, text, range }: Diff["hunks"][number][number]) => {
    const element = instructionRow(number, coloured(text));
    element.prepend(h("span", { class: "sign" }, SIGNS[change]));
    element.classList.add(change);
    element.addEventListener("pointerenter", () => lightSource(range));
    element.addEventListener("pointerleave", () => lightSource(null));
    return element;
  };
  const sections = passes.map(({ name, description, hunks }) =>
    h(
      "section",
      {},
      h("h2", {}, h("strong", {}, name), prose(` ${description}`)),
      hunks.map((hunk) => h("div", { class: "hunk" }, hunk.map(row))),
    ),
  );
  const content =
    sections.length > 0 ? sections : [note("No pass finds anything to improve.").element];
  return { element: h("div", { class: "listing diffs code", tabindex: 0 }, content) };
}
