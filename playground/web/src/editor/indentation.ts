// Indents as the user types. Nothing is typed for them, so a program can be copied key by key.

import { indentOnInput, indentService } from "@codemirror/language";
import { EditorState, type Text } from "@codemirror/state";

/** Where the last brace before a position is that is still open there. */
function openBrace(doc: Text, position: number): number | undefined {
  const before = doc.sliceString(0, position);
  for (let at = position - 1, depth = 0; at >= 0; at--) {
    if (before[at] === "}") depth++;
    if (before[at] === "{" && depth-- === 0) return at;
  }
  return undefined;
}

/** A line is indented like the one above, deeper after `{`, and like its `{` if it starts with `}`. */
const byBraces = indentService.of((context, position) => {
  const { doc } = context.state;
  const closes = /^\s*}/.test(context.textAfterPos(position));
  const opener = closes ? openBrace(doc, position) : undefined;
  // On Enter, the break is not yet in the text.
  const end = opener ?? (context.simulatedBreak === null ? Math.max(0, position - 1) : position);
  const above = doc.sliceString(doc.lineAt(end).from, end);
  const opens = opener === undefined && /{\s*((\/\/|##).*)?$/.test(above);
  return context.countColumn(/^\s*/.exec(above)?.[0] ?? "") + (opens ? context.unit : 0);
});

export const indentation = [
  byBraces,
  indentOnInput(),
  EditorState.languageData.of(() => [{ indentOnInput: /^\s*}$/ }]),
];
