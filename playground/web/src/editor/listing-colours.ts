// Colours a line of TAC or of a stack machine's code. Listings have no lexer to ask.

import type { Colour } from "../api";

const TOKEN = new RegExp(
  [
    // In irsim code, `#` starts a number.
    /(?<comment>(?:\/\/|#(?!-?\d)).*)/,
    /(?<string>"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])')/,
    /(?<label>^\s*\w+:(?!=))/,
    /(?<number>\d+(?:\.\d+)?(?:e[-+]?\d+)?)/,
    /(?<word>[\p{L}_][\p{L}\w]*)/u,
  ]
    .map(({ source }) => source)
    .join("|"),
  "giu",
);

/** EWVM assembly puts several instructions on a line. */
const MNEMONIC = /^[A-Z]{3,}$/;

export function listingColours(line: string): Colour[] {
  const colours: Colour[] = [];
  let isFirstWord = true;
  for (const { 0: text, index: from, groups = {} } of line.matchAll(TOKEN)) {
    const range = { from, to: from + text.length };
    const kind = (["comment", "string", "label", "number"] as const).find((name) => groups[name]);
    if (kind) {
      colours.push({ kind, range });
      continue;
    }
    // No word is reserved: the first names the instruction, unless it is assigned to.
    const isKeyword = isFirstWord
      ? !/^\s*(:?=|\[)/.test(line.slice(range.to))
      : text === "goto" || text === "call" || MNEMONIC.test(text);
    if (isKeyword) colours.push({ kind: "keyword", range });
    isFirstWord = false;
  }
  return colours;
}
