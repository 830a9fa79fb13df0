// All the elements of an array, a page at a time.

import type { Elements } from "../api";
import { openDialog } from "../ui/dialogs";
import { button, h } from "../ui/dom";

/** `ask` requests the page that starts at an index. Gives what to do with each page that comes. */
export function showArray(name: string, ask: (first?: string) => void): (page: Elements) => void {
  const list = h("dl", { class: "elements code", tabindex: 0, "aria-label": "Elements" });
  let next: string | null = null;
  const more = button(
    "More",
    () => {
      if (next !== null) ask(next);
      next = null;
    },
    { hidden: true },
  );
  openDialog(`The elements of ${name}`, list, more);
  ask();
  return (page) => {
    const cells = page.items.map(([index, value]) =>
      h("div", {}, h("dt", {}, `[${index}]`), h("dd", {}, value)),
    );
    list.append(...cells);
    if (document.activeElement === more) cells[0]?.scrollIntoView();
    next = page.next;
    more.hidden = next === null;
  };
}
