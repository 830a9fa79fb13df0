// Numbered instructions, each tied to its source.

import type { Line } from "../api";
import { h, reveal } from "../ui/dom";
import { type LightSource, type View, coloured, instructionRow, startsIn } from "./view";

export function listing(lines: Line[], lightSource: LightSource): View {
  const rows = lines.map(({ text }, index) => {
    const row = instructionRow(index + 1, coloured(text));
    row.addEventListener("pointermove", () => pointAt(index));
    return Object.assign(row, { role: "option", id: `instruction-${index}` });
  });
  const element = h(
    "div",
    { class: "listing code", role: "listbox", tabindex: 0, "aria-label": "Instructions" },
    rows,
  );

  const markRows = (name: string, isMarked: (line: Line, index: number) => boolean) => {
    lines.forEach((line, index) => rows[index]?.classList.toggle(name, isMarked(line, index)));
    reveal(element.querySelector(`.${name}`));
  };
  let pointed = -1;
  const pointAt = (index: number) => {
    if (index === pointed) return;
    pointed = index;
    markRows("lit", (_, each) => each === index);
    element.setAttribute("aria-activedescendant", rows[index]?.id ?? "");
    lightSource(lines[index]?.range ?? null);
  };

  element.addEventListener("pointerleave", () => pointAt(-1));
  element.addEventListener("blur", () => pointAt(-1));
  element.addEventListener("keydown", (event) => {
    const last = lines.length - 1;
    const to = { ArrowUp: pointed - 1, ArrowDown: pointed + 1, Home: 0, End: last }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    pointAt(Math.max(0, Math.min(last, to)));
  });

  return {
    element,
    light: (source) => markRows("lit", ({ range }) => startsIn(range, source)),
    standAt: (instruction) => markRows("current", (_, index) => index === instruction),
  };
}
