// What the views beside the editor have in common.

import type { Range } from "../api";
import { listingColours } from "../editor/listing-colours";
import { type Child, h, prose } from "../ui/dom";

export interface View {
  readonly element: HTMLElement;
  /** It is now on the page, and can scroll. */
  shown?(): void;
  /** Lights what came from these lines of the source. */
  light?(lines: Range[]): void;
  /** Shows the instruction at which a run stands. */
  standAt?(instruction: number | null): void;
  /** Takes a key that nothing else on the page has a use for. True if it has one. */
  pressed?(key: string): boolean;
}

/** How the views are set. It outlives them, so that an edit does not send the class back to the start. */
export interface Setting {
  /** The index of the step of the backpatching. */
  step: number;
  /** Which of `live`, `dominators` and `fit` are on in the flow graph. */
  shown: Set<string>;
}

/** Lights a piece of the source, or none. The editor scrolls to it, unless it `stays`. */
export type LightSource = (range: Range | null, stays?: boolean) => void;

export function note(message: string): View {
  return { element: h("p", { class: "note" }, prose(message)) };
}

export function startsIn(range: Range, lines: Range[]): boolean {
  return lines.some(({ from, to }) => from <= range.from && range.from <= to);
}

/** Text in colour. Unless its colours are given, it is a line of a listing. */
export function coloured(text: string, colours = listingColours(text)): Child[] {
  let end = 0;
  const pieces = colours.flatMap(({ kind, range: { from, to } }) => {
    const before = text.slice(end, from);
    end = to;
    return [before, h("span", { class: kind }, text.slice(from, to))];
  });
  return [...pieces, text.slice(end)];
}

export function instructionRow(number: number, content: Child[]): HTMLElement {
  const label = h("span", { class: "label" }, `${number}: `);
  return h("div", { class: "instruction" }, label, h("span", {}, content));
}
