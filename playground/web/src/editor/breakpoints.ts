// The breakpoints, in the gutter of the text editor.

import { type EditorState, RangeSet, StateEffect, StateField } from "@codemirror/state";
import {
  type BlockInfo,
  type EditorView,
  GutterMarker,
  gutterLineClass,
  keymap,
  lineNumbers,
} from "@codemirror/view";

const marker = new (class extends GutterMarker {
  override elementClass = "breakpoint";
})();

export const setBreakpoints = StateEffect.define<number[]>();

const field = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(old, { effects, changes, newDoc }) {
    const lines = effects.find((effect) => effect.is(setBreakpoints))?.value;
    if (lines)
      return RangeSet.of(
        lines.map((line) => marker.range(newDoc.line(line).from)),
        true,
      );
    // A marker goes with the start of its line's text, and shows only at the start of a line.
    const starts = new Set(positions(old).map((at) => newDoc.lineAt(changes.mapPos(at, 1)).from));
    return RangeSet.of([...starts].map((start) => marker.range(start)));
  },
  provide: (self) => gutterLineClass.from(self),
});

function positions(set: RangeSet<GutterMarker> | undefined): number[] {
  const all: number[] = [];
  set?.between(0, Infinity, (from) => void all.push(from));
  return all;
}

/** By line number. */
export function breakpointsOf(state: EditorState): number[] {
  return positions(state.field(field, false)).map((at) => state.doc.lineAt(at).number);
}

function toggle(view: EditorView, position: number): boolean {
  const [lines, { number }] = [breakpointsOf(view.state), view.state.doc.lineAt(position)];
  const others = lines.filter((line) => line !== number);
  view.dispatch({
    effects: setBreakpoints.of(lines.includes(number) ? others : [...lines, number]),
  });
  return true;
}

/** Line numbers, a click on which sets a breakpoint. */
export const breakpointGutter = [
  field,
  lineNumbers({ domEventHandlers: { click: (view, { from }: BlockInfo) => toggle(view, from) } }),
  keymap.of([{ key: "Mod-b", run: (view) => toggle(view, view.state.selection.main.head) }]),
];
