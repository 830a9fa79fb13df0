// The pane of a run: its buttons, its output and its variables.

import * as api from "../api";
import { NO_ANSWER, server } from "../connection";
import { button, enable, h } from "../ui/dom";
import { HEADINGS, QUADRUPLES } from "../views/tabs";
import { capitalised, causeOf, count } from "../words";
import { showArray } from "./array-dialog";
import { InputBox } from "./input-box";
import { type Beginning, Runner } from "./runner";
import { Terminal } from "./terminal";
import { Variables } from "./variables";

/** Where a run stands. Only one that is stepped knows its instruction. */
export interface Place {
  range: api.Range;
  instruction: number | null;
}

export interface ConsoleEvents {
  program(): api.Program;
  breakpoints(): number[];
  /** The run of this text stands at a place, or nowhere. */
  standsAt(text: string, place: Place | null): void;
}

const BAD_START_VALUE = "E1015";

const STATES = {
  running: "Running…",
  paused: "Paused",
  reading: "Waiting for input",
  halted: "Done",
  failed: "Failed",
};

export class Console {
  readonly inputBox = new InputBox(() => this.endStepping());
  private readonly terminal = new Terminal((order) => this.runner.send(order));
  private readonly variables = new Variables({
    chosen: (frame) => this.events.standsAt(this.runner.launch?.text ?? "", frame),
    opened: (frame, name) => {
      this.showElements = showArray(name, (first) =>
        this.runner.send({ elements: { frame, name, first } }),
      );
    },
  });
  private readonly status = h("span", { class: "muted status", role: "status" });
  private readonly runButton = button("Run", () => this.run(), {
    class: "primary run",
    title: "F9",
  });
  private readonly stepButtons = [
    button("Step", () => this.step("step"), { title: "To the next line, into calls (F8)" }),
    button("Over", () => this.step("next"), { title: "To the next line, over calls" }),
    button("Instruction", () => this.step("instruction"), { title: "One instruction of TAC" }),
  ];
  private readonly backButton = button("Back", () => this.back(), {
    title: "To the pause before (Shift+F8)",
  });
  private readonly stopButton = button("Stop", () => this.stop());
  // The bar is below, so that its buttons stay under the pointer as the console opens.
  readonly element = h(
    "section",
    { class: "pane console-pane", "aria-label": "Console" },
    h(
      "div",
      { class: "console-head" },
      this.status,
      button("Clear", () => this.clear(), { class: "quiet", "aria-label": "Clear the console" }),
    ),
    h(
      "div",
      { class: "console" },
      this.inputBox.element,
      this.terminal.element,
      this.variables.element,
    ),
    h(
      "div",
      { class: "bar" },
      this.runButton,
      this.stepButtons,
      this.backButton,
      this.stopButton,
      this.inputBox.opener,
    ),
  );
  private readonly runner: Runner = new Runner({
    breakpoints: () => this.events.breakpoints(),
    wrote: (report) => this.print(report),
    logEnd: () => this.terminal.log.end,
    reported: (report) => this.show(report),
    refused: (problems) => this.refuse(problems),
    lost: (error) => this.fail(error),
  });
  private showElements: ((page: api.Elements) => void) | undefined;
  private canStep = false;

  constructor(private readonly events: ConsoleEvents) {
    addEventListener("pagehide", () => this.stop());
  }

  /** Gets ready for another program. */
  reset(editor: string, language: api.Language): void {
    this.canStep = language.views.includes("tac");
    this.inputBox.show(editor);
    this.runner.stop();
    this.clear();
  }

  edited(): void {
    if (this.runner.launch?.text !== this.events.program().text) this.endStepping();
  }

  run(): void {
    if (this.runner.isStepping) this.runner.move("continue");
    else this.launch(this.events.breakpoints().length > 0 ? "seek" : "run");
  }

  step(motion: api.Motion): void {
    if (this.runner.isStepping) this.runner.move(motion);
    else if (this.canStep && !this.runner.isAlive) this.launch("pause");
  }

  back(): void {
    const logEnd = this.runner.goBack();
    if (logEnd === undefined) return;
    this.terminal.ask(false);
    this.terminal.log.cut(logEnd);
    this.update(STATES.running);
  }

  /** Prints what Open Roonie's compiler does: the errors, or the directory and the quadruples. */
  async printQuadruples(): Promise<void> {
    this.begin();
    const { turn } = this.runner;
    const { problems, views } = await api.compile(this.events.program(), QUADRUPLES);
    if (turn !== this.runner.turn) return;
    this.printProblems(problems);
    for (const name of QUADRUPLES) {
      const output = views[name];
      if (output) this.terminal.write(`${HEADINGS.get(name) ?? name}\n`, "heading");
      if (output?.kind === "text") this.terminal.write(`${output.text}\n`);
      if (output?.kind === "refused") this.printProblems(output.problems);
      if (output?.kind === "long") this.terminal.write("This is too long for the page.\n", "error");
    }
    this.terminal.element.scrollTop = 0;
  }

  private stop(): void {
    if (this.runner.isAlive) this.end("Stopped");
  }

  /** Its lines, its variables and its way back are those of the old program and input. */
  private endStepping(): void {
    if (!this.runner.launch?.stepping) return;
    const status = this.runner.isAlive ? "Stopped by the edit" : "";
    this.runner.forget();
    this.end(status);
  }

  /** With nothing to show and nothing to come, the console gives its room to the views. */
  private clear(): void {
    if (this.runner.isAlive) this.terminal.log.cut();
    else this.begin();
    this.element.classList.toggle("idle", !this.runner.isAlive);
  }

  private begin(): void {
    this.runner.forget();
    this.end("");
    this.terminal.log.cut();
    this.element.classList.remove("idle");
  }

  private end(status: string): void {
    this.runner.stop();
    this.terminal.ask(false);
    this.variables.show(null);
    this.events.standsAt("", null);
    this.update(status);
  }

  private update(status: string): void {
    const { isStepping, isAlive, canGoBack } = this.runner;
    // A screen reader would say it again.
    if (this.status.textContent !== status) this.status.textContent = status;
    this.status.title = status;
    this.runButton.textContent = isStepping ? "Continue" : "Run";
    for (const each of this.stepButtons) enable(each, isStepping || (this.canStep && !isAlive));
    enable(this.backButton, canGoBack);
    enable(this.stopButton, isAlive);
  }

  private launch(beginning: Beginning): void {
    const [stepping, seed] = [beginning !== "run", Math.floor(Math.random() * 2 ** 53)];
    const launch = { ...this.events.program(), ...this.inputBox.forListing, stepping, seed };
    this.begin();
    // The variables need its room.
    if (stepping) this.inputBox.setOpen(false);
    this.runner.start(launch, beginning, this.inputBox.input);
    this.update(STATES.running);
  }

  private show({ state, steps, problem, snapshot, elements }: api.Report): void {
    if (elements) return this.showElements?.(elements);
    if (state === "halted" || state === "failed") {
      this.end(`${STATES[state]}: ${count(BigInt(steps), "step")}`);
    } else {
      this.terminal.ask(state === "reading");
      this.update(STATES[state]);
    }
    // After a failure these stay in view, to show what went wrong.
    if (snapshot) this.variables.show(snapshot, this.runner.isAlive);
    if (problem) this.terminal.showEnd();
    const range = snapshot?.range ?? problem?.range;
    const place = range ? { range, instruction: snapshot?.instruction ?? null } : null;
    this.events.standsAt(this.runner.launch?.text ?? "", place);
  }

  private print({ output, problem, variables }: api.Report): void {
    this.terminal.write(output);
    if (problem) this.printProblems([problem]);
    if (!variables) return;
    this.terminal.write("Final variables\n", "heading");
    this.terminal.write(variables.map((line) => `${line}\n`).join("") || "(none)\n");
  }

  private printProblems(problems: api.Problem[]): void {
    for (const { report } of problems) this.terminal.write(`${report.trimEnd()}\n`, "error");
  }

  private refuse(problems: api.Problem[]): void {
    this.printProblems(problems);
    if (problems.some(({ code }) => code === BAD_START_VALUE)) {
      this.terminal.write("Mend or clear the start values, under Input.\n", "heading");
      this.inputBox.setOpen(true);
    }
    // The first error is the one to mend; the others may only follow from it.
    this.terminal.element.scrollTop = 0;
    this.end("Did not compile");
  }

  private fail(error: unknown): void {
    const before = this.terminal.log.end;
    this.terminal.write(capitalised(causeOf(error)), "error");
    this.end(STATES.failed);
    if (causeOf(error) !== NO_ANSWER) return;
    const { turn } = this.runner;
    const withdraw = () => {
      if (turn !== this.runner.turn) return;
      this.terminal.log.cut(before);
      this.update("The server is back: run it again");
    };
    server.addEventListener("return", withdraw, { once: true });
  }
}
