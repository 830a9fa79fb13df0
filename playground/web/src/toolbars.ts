// The bar at the top of the page, and the one above the editor.

import type { Language } from "./api";
import type { Commands } from "./commands";
import fox from "./fox.svg";
import { button, fill, h } from "./ui/dom";
import { menu } from "./ui/menu";
import { Tabs } from "./ui/tabs";
import { capitalised } from "./words";
import { BLOCKS, type Editor, ROONIE } from "./workbench";

const ROONIE_TABS = [
  { id: BLOCKS, title: "Blocks" },
  { id: ROONIE, title: "Code" },
];

export class Toolbars {
  readonly header: HTMLElement;
  readonly editorBar: HTMLElement;
  private readonly chooser: HTMLSelectElement;
  private readonly tabs: Tabs;
  private readonly fileName = h("code", { class: "muted status" });
  private readonly actions = h("div", { class: "group" });

  constructor(
    languages: Language[],
    private readonly commands: Commands,
    private readonly events: { choose(language: string): void; compileIt(): void },
    corner: HTMLElement[],
  ) {
    const options = languages.map(({ name, title }) =>
      h("option", { value: name }, capitalised(title)),
    );
    this.chooser = h("select", { "aria-label": "Language" }, options);
    this.chooser.addEventListener("change", () => events.choose(this.chosen));
    this.header = h(
      "header",
      { class: "bar" },
      h("h1", {}, h("img", { src: fox, alt: "" }), "Bleeding Fox", h("span", {}, "playground")),
      this.chooser,
      menu("Examples", () => commands.examples()),
      button("Link", () => commands.share(), {
        title: "A link that carries this program and its view",
      }),
      h("span", { class: "status" }),
      corner,
    );
    this.tabs = new Tabs("Editors", (id) => commands.switchTo(id));
    this.editorBar = h("div", { class: "bar" }, this.tabs.element, this.fileName, this.actions);
  }

  /** The language in the menu. */
  get chosen(): string {
    return this.chooser.value;
  }

  show({ name, language, extension, drafts }: Editor): void {
    const { commands } = this;
    const isBlocks = name === BLOCKS;
    this.chooser.value = language.name;
    this.tabs.show(language.name === ROONIE ? ROONIE_TABS : [], name);
    this.fileName.textContent = `${drafts.current.name}.${extension}`;
    const quiet = (label: string, act: () => void) => button(label, act, { class: "quiet" });
    fill(this.actions, [
      quiet(isBlocks ? "Import XML" : "Open", () => commands.openFile()),
      quiet(isBlocks ? "Export XML" : "Save", () => commands.saveFile()),
      quiet(isBlocks ? "Clear blocks" : "Clear code", () => commands.clear()),
      isBlocks &&
        button("Code it!", () => commands.codeIt(), { title: "Put this program in the Code tab" }),
      name === ROONIE &&
        button("Compile it!", () => this.events.compileIt(), {
          title: "List the quadruples in the console",
        }),
    ]);
  }
}
