// The decorations of the text editor.

import { StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Colour, Range } from "../api";
import { listingColours } from "./listing-colours";

/** Decorations that are set from outside, and follow the text until they are set again. */
export function layer() {
  const set = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (old, { effects, changes }) =>
      effects.find((effect) => effect.is(set))?.value ?? old.map(changes),
    provide: (self) => EditorView.decorations.from(self),
  });
  return { set, field };
}

export function colourMarks(colours: Colour[], offset = 0) {
  return colours.map(({ kind, range }) =>
    Decoration.mark({ class: kind }).range(offset + range.from, offset + range.to),
  );
}

export function within(doc: Text, { from, to }: Range): Range {
  return { from: Math.min(from, doc.length), to: Math.min(to, doc.length) };
}

/** Tints the first line of a range, and the range itself more strongly. */
export function highlight(doc: Text, range: Range, name: string): DecorationSet {
  const { from, to } = within(doc, range);
  const line = Decoration.line({ class: `${name}-line` }).range(doc.lineAt(from).from);
  const text = from < to ? [Decoration.mark({ class: `${name}-text` }).range(from, to)] : [];
  return Decoration.set([line, ...text], true);
}

export const listingColouring = EditorView.decorations.of(({ state: { doc }, viewport }) => {
  const [first, last] = [doc.lineAt(viewport.from).number, doc.lineAt(viewport.to).number];
  const lines = Array.from({ length: last - first + 1 }, (_, index) => doc.line(first + index));
  return Decoration.set(lines.flatMap(({ text, from }) => colourMarks(listingColours(text), from)));
});
