// The errors and warnings, listed under the editor.

import type { Problem, Range } from "../api";
import { type Child, button, fill, h, prose } from "../ui/dom";
import { capitalised, lineOf } from "../words";

export class ProblemList {
  readonly element = h("ul", { class: "problems", "aria-label": "Problems" });

  constructor(private readonly visit: (range: Range) => void) {}

  show(text: string, problems: Problem[], hints: string[]): void {
    const rows = [
      ...hints.map((hint) => row("warning", prose(hint))),
      ...problems.map((problem) => this.problemRow(text, problem)),
    ];
    const isEmpty = text.trim() === "";
    const allClear = isEmpty
      ? row("muted", ["Nothing to compile yet"])
      : row("fine", ["No problems"]);
    fill(this.element, rows.length > 0 ? rows : [allClear]);
  }

  /** Says why there is no compilation at all. */
  fail(cause: string): void {
    fill(this.element, [row("error", prose(capitalised(cause)))]);
  }

  private problemRow(text: string, { severity, code, message, help, range }: Problem) {
    const line = range && `Line ${lineOf(text, range.from)}`;
    // These are worded for the command line.
    message = message.replace(/^line \d+: /, "");
    help &&= help.replace(/a run with `--set (.*)`/, "`$1`, under Input,");
    return row(severity, [
      range && button(line, () => this.visit(range), { class: "link" }),
      ...prose(` ${message} `),
      h("span", { class: "muted" }, `${severity} ${code}`, help && prose(`; help: ${help}`)),
    ]);
  }
}

function row(kind: string, content: Child[]): HTMLElement {
  return h("li", { class: kind }, h("span", {}, content));
}
