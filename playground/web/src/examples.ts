// The examples, gathered when the page is built.

import type { Draft } from "./store/drafts";
import { splitName } from "./store/files";

const FILES = import.meta.glob<string>(
  ["../../../examples/**/*.*", "../examples/*.*", "!**/*.{in,out,md,rs}"],
  { query: "?raw", import: "default", eager: true },
);

/** An editor starts with its first example, so a short one with a loop goes first. */
const FIRST = ["factorial", "countdown", "squares"];

/** The examples with this extension. */
export function examples(extension: string): Draft[] {
  const all = Object.entries(FILES).flatMap(([path, text]) => {
    const [name, own] = splitName(path.slice(path.lastIndexOf("/") + 1));
    return own === extension ? [{ name, text, edited: false }] : [];
  });
  const rank = ({ name }: Draft) => (FIRST.includes(name) ? "" : name);
  return all.sort((a, b) => rank(a).localeCompare(rank(b), "en"));
}
