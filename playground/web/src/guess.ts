// Which language a file is in, when its name does not say. Courses use `.txt` for everything.

import { type Language, compile } from "./api";

/** A numbered line, a label, a jump, or an assignment to a temporary. */
const OF_A_LISTING = /^\s*(\(?\d+[:.)\s]|\w+\s*:\s*$)|\bgoto\b|^\s*_*t\d+\s*:?=/i;

/** The first that it compiles in. A listing may well be faulty, so it is also known by its looks. */
export async function guessLanguage(
  text: string,
  current: string,
  languages: Language[],
): Promise<string> {
  for (const language of new Set([current, "tac", ...languages.map(({ name }) => name)])) {
    const answer = await compile({ language, text }, []).catch(() => undefined);
    if (answer?.problems.every(({ severity }) => severity !== "error")) return language;
  }
  const lines = text.split("\n").filter((line) => line.trim() !== "");
  return 3 * lines.filter((line) => OF_A_LISTING.test(line)).length > lines.length
    ? "tac"
    : current;
}
