// A row of tabs, with the keys that tabs have everywhere.

import { button, fill, h } from "./dom";

export interface Tab {
  id: string;
  title: string;
}

export class Tabs {
  readonly element: HTMLElement;

  constructor(
    label: string,
    private readonly choose: (id: string) => void,
  ) {
    this.element = h("div", { class: "tabs", role: "tablist", "aria-label": label });
    this.element.addEventListener("keydown", (event) => {
      const tabs = [...this.element.querySelectorAll("button")];
      const at = tabs.findIndex((tab) => tab === event.target);
      const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 }[
        event.key
      ];
      if (to === undefined) return;
      event.preventDefault();
      tabs.at(to)?.focus();
      tabs.at(to)?.click();
    });
  }

  show(tabs: Tab[], chosen: string | undefined): void {
    const hadFocus = this.element.contains(document.activeElement);
    const buttons = tabs.map(({ id, title }) =>
      button(title, () => this.choose(id), {
        role: "tab",
        "aria-selected": String(id === chosen),
        tabindex: id === chosen ? 0 : -1,
      }),
    );
    fill(this.element, buttons);
    this.element.hidden = tabs.length === 0;
    if (hadFocus) buttons.find((tab) => tab.tabIndex === 0)?.focus();
  }
}
