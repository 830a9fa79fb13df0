// The views that are only text.

import type { Compilation, Language } from "../api";
import { type Child, button, h } from "../ui/dom";
import { type View, coloured } from "./view";

export function preformatted(content: Child[]): View {
  return { element: h("pre", { class: "text code", tabindex: 0 }, content) };
}

/** The program that some blocks stand for. */
export function generated(text: string, { colours }: Compilation): View | undefined {
  return text ? preformatted(coloured(text, colours)) : undefined;
}

/** Output in a language that has an editor of its own. */
export function code(language: Language, text: string, edit: () => void): View {
  const isListing = !language.views.includes("tokens");
  const content = isListing ? text.split(/^/m).flatMap((line) => coloured(line)) : [text];
  const opener = h("div", { class: "bar" }, button(`Open as ${language.title}`, edit));
  return { element: h("div", { class: "stack" }, opener, preformatted(content).element) };
}
