// The examples, gathered when the page is built.

import type { Draft } from "./store/drafts";
import { splitName } from "./store/files";

const FILES = import.meta.glob<string>(
  ["../../../examples/**/*.*", "../examples/*.xml", "!**/*.{in,out,md,rs}"],
  { query: "?raw", import: "default", eager: true },
);

/** The examples with this extension. A factorial comes first, as what an editor starts with. */
export function examples(extension: string): Draft[] {
  const all = Object.entries(FILES).flatMap(([path, text]) => {
    const [name, own] = splitName(path.slice(path.lastIndexOf("/") + 1));
    return own === extension ? [{ name, text, edited: false }] : [];
  });
  const rank = ({ name }: Draft) => (name === "factorial" ? "" : name);
  return all.sort((a, b) => rank(a).localeCompare(rank(b), "en"));
}
