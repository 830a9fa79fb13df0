// Which views a language gets tabs for, and what they are called.

import type { Language } from "../api";
import type { Tab } from "../ui/tabs";
import { capitalised } from "../words";

export interface ViewTab extends Tab {
  /** The server's views that it shows, one above the other. */
  views: string[];
}

/** In the order of their tabs. A view that is not here follows them, under its own name. */
const TITLES = new Map([
  ["tac", "TAC"],
  ["optimised", "Optimised"],
  ["diffs", "Passes"],
  ["quads", "Quadruples"],
  ["pcode", "P-code"],
  ["lisp", "Lisp"],
  ["forth", "Forth"],
  ["ewvm", "EWVM"],
  ["cfg", "Flow graph"],
  ["steps", "Backpatching"],
]);

/** These are for tools and the terminal, or are drawn on the flow graph. */
const WITHOUT_TAB = ["json", "tokens", "passes", "liveness", "dominators"];

/** Roonie's course shows the function directory above the quadruples. */
export const QUADRUPLES = ["symbols", "quads"];

export const HEADINGS = new Map([
  ["symbols", "Function directory"],
  ["quads", "Quadruples"],
]);

export function tabsOf({ views }: Language): ViewTab[] {
  const hidden = [...WITHOUT_TAB, ...(views.includes("quads") ? ["symbols"] : [])];
  return [...new Set([...TITLES.keys(), ...views])]
    .filter((id) => views.includes(id) && !hidden.includes(id))
    .map((id) => ({
      id,
      title: TITLES.get(id) ?? capitalised(id),
      views: id === "quads" ? QUADRUPLES : [id],
    }));
}
