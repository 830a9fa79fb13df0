// The pane beside the editor: a row of tabs, and the chosen view of the program.

import type { Compilation, Language, Output, Range } from "../api";
import { fill, h } from "../ui/dom";
import { Tabs } from "../ui/tabs";
import { graphs } from "./graph";
import { listing } from "./listing";
import { stepper } from "./steps";
import { HEADINGS, type ViewTab, tabsOf } from "./tabs";
import { code, generated, preformatted } from "./text";
import { type LightSource, type View, note } from "./view";

/** The text that blocks generate. It needs nothing from the server. */
const GENERATED: ViewTab = { id: "generated", title: "Roonie", views: [] };

export interface PanelEvents {
  lightSource: LightSource;
  chosen(tab: string): void;
  /** The user wants some generated code in its own language's editor. */
  edit(language: string, text: string): void;
}

export class Panel {
  private readonly tabs = new Tabs("Views", (id) => this.choose(id));
  private readonly body = h("div", { class: "view stack", role: "tabpanel" });
  readonly element = h(
    "section",
    { class: "pane", "aria-label": "Views" },
    h("div", { class: "bar" }, this.tabs.element),
    this.body,
  );
  private offered: ViewTab[] = [];
  private view: View | undefined;
  private readonly place = { step: 0 };
  private instruction: number | null = null;

  constructor(
    private readonly languages: Language[],
    private wanted: string | undefined,
    private readonly events: PanelEvents,
  ) {}

  private get tab(): ViewTab | undefined {
    return this.offered.find(({ id }) => id === this.wanted) ?? this.offered[0];
  }

  /** What to ask the server for. */
  get views(): string[] {
    return this.tab?.views ?? [];
  }

  /** Gets ready for another program. */
  reset(language: Language, isBlocks: boolean): void {
    this.offered = [...(isBlocks ? [GENERATED] : []), ...tabsOf(language)];
    this.element.hidden = this.offered.length === 0;
    this.place.step = 0;
    this.clear();
  }

  choose(id: string): void {
    this.wanted = id;
    this.clear();
    this.events.chosen(id);
  }

  show(text: string, compilation: Compilation): void {
    const view = this.tab === GENERATED ? generated(text, compilation) : this.draw(compilation);
    if (!view && this.view && text.trim() !== "") {
      // Most keystrokes leave a program broken for a moment, and a pane that blinks is no help.
      this.body.inert = true;
      return;
    }
    const scrolled = this.view?.element.scrollTop ?? 0;
    this.view = view;
    this.body.inert = false;
    fill(this.body, [
      (view ?? note("This appears when there is a program with no errors.")).element,
    ]);
    view?.element.scrollTo({ top: scrolled });
    view?.shown?.();
    this.standAt(this.instruction);
  }

  light(lines: Range[]): void {
    if (!this.body.inert) this.view?.light?.(lines);
  }

  standAt(instruction: number | null): void {
    this.instruction = instruction;
    // The optimised code is not what runs.
    if (this.tab?.id !== "optimised") this.view?.standAt?.(instruction);
  }

  private clear(): void {
    this.tabs.show(this.offered, this.tab?.id);
    this.body.ariaLabel = this.tab?.title ?? null;
    this.body.replaceChildren();
    this.view = undefined;
    this.events.lightSource(null);
  }

  private draw(compilation: Compilation): View | undefined {
    const parts = this.views.flatMap((name) => {
      const output = compilation.views[name];
      return output ? [{ name, view: this.viewOf(name, output) }] : [];
    });
    if (parts.length <= 1) return parts[0]?.view;
    const sections = parts.map(({ name, view }) =>
      h("section", {}, h("h3", {}, HEADINGS.get(name)), view.element),
    );
    return { element: h("div", { class: "sections" }, sections) };
  }

  private viewOf(name: string, output: Output): View {
    switch (output.kind) {
      case "listing":
        return listing(output.lines, this.events.lightSource);
      case "graphs":
        return graphs(output.procedures, output.lines, this.events.lightSource);
      case "steps":
        return stepper(output.steps, this.place, this.events.lightSource);
      case "text": {
        const language = this.languages.find((each) => each.name === name);
        const edit = () => this.events.edit(name, output.text);
        return language ? code(language, output.text, edit) : preformatted([output.text]);
      }
      case "refused":
        return preformatted(output.problems.map(({ report }) => report));
      case "long":
        return note("This is too long for the page. The `bleeding-fox` command prints all of it.");
    }
  }
}
