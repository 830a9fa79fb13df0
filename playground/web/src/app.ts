// Joins the editors, the views and the console into one page.

import { type Compilation, type Language, compile } from "./api";
import { Commands } from "./commands";
import { NO_ANSWER, server } from "./connection";
import { Console, type Place } from "./console/console";
import { ProblemList } from "./editor/problem-list";
import { Settings } from "./store/settings";
import { Toolbars } from "./toolbars";
import { appearanceControls } from "./ui/appearance";
import { button, h } from "./ui/dom";
import { attempt, withdraw } from "./ui/notices";
import { split } from "./ui/split";
import { welcome } from "./ui/welcome";
import { Panel } from "./views/panel";
import { causeOf } from "./words";
import { BLOCKS, type Editor, ROONIE, Workbench } from "./workbench";

const PAUSE_IN_TYPING_MS = 120;
const NOTHING: Compilation = { problems: [], colours: [], views: {} };

export class App {
  private readonly settings = new Settings();
  private readonly problems = new ProblemList((range) => this.bench.editor.surface.visit(range));
  private readonly bench: Workbench;
  private readonly commands: Commands;
  private readonly panel: Panel;
  private readonly console: Console;
  private readonly toolbars: Toolbars;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private compiling = Promise.resolve();

  constructor(private readonly languages: [Language, ...Language[]]) {
    this.bench = new Workbench(languages, {
      opened: (editor) => this.opened(editor),
      edited: () => {
        this.standAt(null);
        this.console.edited();
        this.compileAfter(PAUSE_IN_TYPING_MS);
      },
      pointed: (lines) => this.panel.light(lines),
    });
    this.panel = new Panel(languages, this.settings.get().view, {
      lightSource: (range, stays) => this.bench.editor.surface.mark("lit", range, stays),
      edit: (language, text) => this.commands.carryTo(language, text),
      program: () => this.bench.program,
      input: () => this.console.inputBox.input,
      chosen: (view) => {
        this.settings.change({ view });
        this.compileAfter(0);
      },
    });
    this.commands = new Commands(this.bench, this.panel);
    this.console = new Console({
      program: () => this.bench.program,
      breakpoints: () => this.bench.editor.surface.breakpoints?.() ?? [],
      // Once the program is edited, the run's places are no longer places in it.
      standsAt: (text, place) => this.standAt(text === this.bench.program.text ? place : null),
    });
    const compileIt = () => attempt("Cannot compile", () => this.console.printQuadruples());
    const choose = (language: string) =>
      attempt("Cannot open the editor", () => this.choose(language));
    this.toolbars = new Toolbars(languages, this.commands, { choose, compileIt }, [
      appearanceControls(this.settings, (zoom) => this.bench.zoom(zoom)),
      button("Help", () => this.welcome(), { class: "quiet" }),
    ]);
  }

  async start(): Promise<void> {
    const source = h("section", { class: "pane", "aria-label": "Editor" }, [
      this.toolbars.editorBar,
      this.bench.element,
      this.problems.element,
    ]);
    const beside = split("column", "Height of the views", 60, [
      this.panel.element,
      this.console.element,
    ]);
    const panes = split("row", "Width of the editor", 49, [source, beside]);
    document.body.prepend(this.toolbars.header, h("main", {}, panes));

    const { editor } = this.settings.get();
    await this.bench.open(
      editor && this.bench.languageOf(editor) ? editor : this.languages[0].name,
    );
    if (!editor && !location.hash) this.welcome();
    this.commands.followLink();
    addEventListener("hashchange", () => this.commands.followLink());
    addEventListener("keydown", (event) => this.pressed(event), { capture: true });
    server.addEventListener("return", () => {
      withdraw(NO_ANSWER);
      this.compileAfter(0);
    });
  }

  /** Roonie opens as it was left. Blocks must be fetched first, and without them there is its code. */
  private async choose(language: string): Promise<void> {
    const wantsBlocks = language === ROONIE && this.settings.get().roonie !== ROONIE;
    try {
      await this.bench.open(wantsBlocks ? BLOCKS : language);
    } catch (error) {
      if (this.toolbars.chosen === language) await this.bench.open(language);
      throw error;
    }
  }

  private welcome(): void {
    const startIn = (editor: string, view: string) => () => {
      this.panel.choose(view);
      this.commands.switchTo(editor);
    };
    welcome([
      {
        title: "Start with blocks",
        detail: "Build a Roonie program by dragging.",
        go: startIn(BLOCKS, "generated"),
      },
      {
        title: "Watch backpatching",
        detail: "See a loop's jumps being filled in.",
        go: startIn("bf", "steps"),
      },
      { title: "Write code", detail: "In any language of the menu.", go: startIn("bf", "tac") },
    ]);
  }

  private pressed(event: KeyboardEvent): void {
    const key = `${event.ctrlKey || event.metaKey ? "Ctrl+" : event.shiftKey ? "Shift+" : ""}${event.key}`;
    const act = {
      F9: () => this.console.run(),
      F8: () => this.console.step("step"),
      "Shift+F8": () => this.console.back(),
      "Ctrl+o": () => this.commands.openFile(),
      "Ctrl+s": () => this.commands.saveFile(),
    }[key];
    if (!act || document.querySelector("dialog[open]")) return;
    event.preventDefault();
    act();
  }

  private opened(editor: Editor): void {
    this.settings.change({ editor: editor.name });
    if (editor.language.name === ROONIE) this.settings.change({ roonie: editor.name });
    this.toolbars.show(editor);
    this.panel.reset(editor.name, editor.language, editor.name === BLOCKS);
    this.console.reset(editor.name, editor.language);
    this.compileAfter(0);
  }

  private standAt(place: Place | null): void {
    this.bench.editor.surface.mark("current", place?.range ?? null);
    this.panel.standAt(place?.instruction ?? null);
  }

  private compileAfter(delay: number): void {
    clearTimeout(this.timer);
    const timer = setTimeout(() => {
      // One at a time, so that typing in a long program cannot use up the browser's connections.
      this.compiling = this.compiling.then(() => this.compile(() => timer === this.timer));
    }, delay);
    this.timer = timer;
  }

  private async compile(isLatest: () => boolean): Promise<void> {
    if (!isLatest()) return;
    const { program, editor } = this.bench;
    try {
      const isBlank = program.text.trim() === "";
      const compilation = isBlank ? NOTHING : await compile(program, this.panel.views);
      if (!isLatest()) return;
      editor.surface.annotate(compilation);
      this.problems.show(program.text, compilation.problems, editor.surface.hints());
      this.panel.show(program.text, compilation);
    } catch (error) {
      if (!isLatest()) return;
      this.problems.fail(causeOf(error));
      this.panel.show(program.text, NOTHING);
    }
  }
}
