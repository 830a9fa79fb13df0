// The pane beside the editor: a row of tabs, and the chosen view of the program.

import type { Compilation, Language, Output, Range } from "../api";
import type { LinkedView } from "../store/link";
import { fill, h } from "../ui/dom";
import { Tabs } from "../ui/tabs";
import { diffs } from "./diffs";
import { graphs } from "./graph";
import { listing } from "./listing";
import { stepper } from "./steps";
import { HEADINGS, type ViewTab, tabsOf } from "./tabs";
import { code, generated, preformatted } from "./text";
import { Verifier, type VerifierEvents } from "./verifier";
import { type LightSource, type Setting, type View, note } from "./view";

/** The text that blocks generate. It needs nothing from the server. */
const GENERATED: ViewTab = { id: "generated", title: "Roonie", views: [] };

const VERIFY: ViewTab = { id: "verify", title: "Verify", views: [] };

/** Where the arrow and page keys have work of their own. */
const WITH_OWN_KEYS =
  "input:not([type=range]), textarea, select, dialog, .surface, .console, .divider, .menu";

export interface PanelEvents extends VerifierEvents {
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
  private readonly setting: Setting = { step: 0, shown: new Set() };
  private readonly verifier: Verifier;
  private instruction: number | null = null;

  constructor(
    private readonly languages: Language[],
    private wanted: string | undefined,
    private readonly events: PanelEvents,
  ) {
    this.verifier = new Verifier(events);
    addEventListener("keydown", (event) => this.pressed(event));
    // Larger type, or a console that opens, could push what matters out of sight.
    new ResizeObserver(() => this.view?.shown?.()).observe(this.body);
  }

  /** What a link keeps of the view. */
  get linked(): LinkedView {
    const [tab, { step, shown }] = [this.tab?.id, this.setting];
    return { tab, step: tab === "steps" ? step : 0, shown: tab === "cfg" ? [...shown] : [] };
  }

  set linked({ tab, step, shown }: LinkedView) {
    if (!tab) return;
    Object.assign(this.setting, { step, shown: new Set(shown) });
    this.choose(tab);
  }

  private get tab(): ViewTab | undefined {
    return this.offered.find(({ id }) => id === this.wanted) ?? this.offered[0];
  }

  /** What to ask the server for. */
  get views(): string[] {
    return this.tab?.views ?? [];
  }

  /** Gets ready for another program. */
  reset(editor: string, language: Language, isBlocks: boolean): void {
    const last = language.views.includes("tac") ? [VERIFY] : [];
    this.offered = [...(isBlocks ? [GENERATED] : []), ...tabsOf(language), ...last];
    this.verifier.reset(editor);
    this.element.hidden = this.offered.length === 0;
    this.setting.step = 0;
    this.clear();
  }

  choose(id: string): void {
    this.wanted = id;
    this.clear();
    this.events.chosen(id);
  }

  show(text: string, compilation: Compilation): void {
    const view = this.draw(text, compilation);
    if (view && view === this.view) return view.shown?.();
    if (!view && this.view && text.trim() !== "") {
      // Most keystrokes leave a program broken for a moment, and a pane that blinks is no help.
      this.body.inert = true;
      return;
    }
    const scrolled = this.scroller?.scrollTop ?? 0;
    this.view = view;
    this.body.inert = false;
    fill(this.body, [(view ?? note("This appears once the program has compiled.")).element]);
    this.scroller?.scrollTo({ top: scrolled });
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

  /** The part of the view that scrolls, which therefore takes the focus. */
  private get scroller(): Element | null {
    return this.body.querySelector('[tabindex="0"]');
  }

  private pressed(event: KeyboardEvent): void {
    const { target, key, defaultPrevented, altKey, ctrlKey, metaKey } = event;
    const isTaken =
      defaultPrevented || (target instanceof Element && target.closest(WITH_OWN_KEYS));
    if (isTaken || altKey || ctrlKey || metaKey || this.body.inert) return;
    if (this.view?.pressed?.(key)) event.preventDefault();
  }

  private clear(): void {
    this.tabs.show(this.offered, this.tab?.id);
    this.body.ariaLabel = this.tab?.title ?? null;
    this.body.replaceChildren();
    this.view = undefined;
    this.events.lightSource(null);
  }

  private draw(text: string, compilation: Compilation): View | undefined {
    if (this.tab === VERIFY) return this.verifier;
    if (this.tab === GENERATED) return generated(text, compilation);
    const parts = this.views.flatMap((name) => {
      const output = compilation.views[name];
      return output ? [{ name, view: this.viewOf(name, output) }] : [];
    });
    if (parts.length <= 1) return parts[0]?.view;
    const sections = parts.map(({ name, view }) =>
      h("section", {}, h("h2", {}, HEADINGS.get(name)), view.element),
    );
    return { element: h("div", { class: "sections", tabindex: 0 }, sections) };
  }

  private viewOf(name: string, output: Output): View {
    switch (output.kind) {
      case "listing":
        return listing(output.lines, this.events.lightSource);
      case "graphs":
        return graphs(output.procedures, output.lines, this.setting, this.events.lightSource);
      case "diffs":
        return diffs(output.passes, this.events.lightSource);
      case "steps":
        return stepper(output.steps, this.setting, this.events.lightSource);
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
