// A button that drops a list of choices.

import { button, fill, h } from "./dom";

export interface Section {
  title: string;
  items: { label: string; detail?: string; choose: () => void }[];
}

/** `sections` is asked anew each time the menu opens. */
export function menu(label: string, sections: () => Section[]): HTMLElement {
  const list = h("div", { class: "menu", popover: true, role: "group", "aria-label": label });
  const opener = h("button", { type: "button", class: "drops" }, label);
  opener.popoverTargetElement = list;

  const item = ({ label, detail, choose }: Section["items"][number]) =>
    button([label, detail && h("small", {}, detail)], () => {
      list.hidePopover();
      choose();
    });
  list.addEventListener("beforetoggle", (event) => {
    if (event.newState !== "open") return;
    const filled = sections().filter(({ items }) => items.length > 0);
    const rows = filled.flatMap(({ title, items }) => [h("h3", {}, title), ...items.map(item)]);
    fill(list, rows.length > 0 ? rows : [h("h3", {}, "None for this language")]);
    list.querySelector("button")?.setAttribute("autofocus", "");
    const { left, bottom } = opener.getBoundingClientRect();
    Object.assign(list.style, { left: `${left}px`, top: `${bottom + 4}px` });
  });
  list.addEventListener("keydown", (event) => {
    const items = [...list.querySelectorAll("button")];
    const by = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!by) return;
    event.preventDefault();
    items.at((items.findIndex((each) => each === event.target) + by) % items.length)?.focus();
  });
  return h("div", {}, opener, list);
}
