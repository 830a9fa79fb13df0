// The pane that runs and steps the program.

import * as api from "../api";
import { NO_ANSWER, server } from "../connection";
import { button, enable, h } from "../ui/dom";
import { HEADINGS, QUADRUPLES } from "../views/tabs";
import { capitalised, causeOf, count, lineOf } from "../words";
import { showArray } from "./array-dialog";
import { InputBox } from "./input-box";
import { Session } from "./session";
import { Terminal } from "./terminal";
import { Trail } from "./trail";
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

/** How a run begins: at full speed, paused, on its way to a breakpoint, or on its way back to a pause. */
type Beginning = "run" | "pause" | "seek" | "replay";

export class Console {
  readonly inputBox = new InputBox(() => this.endStepping());
  private readonly terminal = new Terminal((order) => this.send(order));
  private readonly variables = new Variables({
    chosen: (frame) => this.events.standsAt(this.trail?.launch.text ?? "", frame),
    opened: (frame, name) => {
      this.showElements = showArray(name, (first) =>
        this.send({ elements: { frame, name, first } }),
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
  private session: Session | undefined;
  /** Of the latest run. It outlives the run, so that one can go back from an error. */
  private trail: Trail | undefined;
  private beginning: Beginning = "run";
  /** The motions asked for while the run was still beginning. */
  private deferred: api.Motion[] = [];
  private showElements: ((page: api.Elements) => void) | undefined;
  private canStep = false;
  /** Counts the things begun, so that a late answer to an earlier one is dropped. */
  private turn = 0;

  constructor(private readonly events: ConsoleEvents) {
    addEventListener("pagehide", () => this.stop());
  }

  /** Gets ready for another program. */
  reset(editor: string, language: api.Language): void {
    this.canStep = language.views.includes("tac");
    this.inputBox.show(editor);
    this.end("");
    this.clear();
  }

  edited(): void {
    if (this.trail?.launch.text !== this.events.program().text) this.endStepping();
  }

  /** Its lines, its variables and its way back are those of the old program and input. */
  private endStepping(): void {
    if (!this.trail?.launch.stepping) return;
    this.trail = undefined;
    this.end(this.session ? "Stopped by the edit" : "");
  }

  run(): void {
    if (this.isStepping) this.move("continue");
    else this.launch(this.events.breakpoints().length > 0 ? "seek" : "run");
  }

  step(motion: api.Motion): void {
    if (this.isStepping) this.move(motion);
    else if (this.canStep && !this.session) this.launch("pause");
  }

  back(): void {
    const earlier = this.trail?.goBack();
    if (!this.trail || !earlier) return;
    this.terminal.log.cut(earlier.logEnd);
    void this.start(this.trail.launch, "replay", earlier.order);
  }

  /** Prints what Open Roonie's compiler does: the errors, or the directory and the quadruples. */
  async printQuadruples(): Promise<void> {
    this.end("");
    this.clear(true);
    const { turn } = this;
    const { problems, views } = await api.compile(this.events.program(), QUADRUPLES);
    if (turn !== this.turn) return;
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
    if (this.session) this.end("Stopped");
  }

  /** With nothing to show and nothing to come, the console gives its room to the views. */
  private clear(staysOpen = this.session !== undefined): void {
    this.terminal.log.cut();
    this.element.classList.toggle("idle", !staysOpen);
    if (this.session) return;
    this.trail = undefined;
    this.end("");
  }

  private end(status: string, keepsVariables = false): number {
    this.session?.stop();
    [this.session, this.beginning, this.deferred] = [undefined, "run", []];
    this.terminal.ask(false);
    if (!keepsVariables) this.variables.show(null);
    this.events.standsAt("", null);
    this.update(status);
    return ++this.turn;
  }

  private update(status: string): void {
    const isStepping = this.session?.isStepping;
    // A screen reader would say it again.
    if (this.status.textContent !== status) this.status.textContent = status;
    this.status.title = status;
    this.runButton.textContent = isStepping ? "Continue" : "Run";
    for (const each of this.stepButtons) enable(each, isStepping ?? this.canStep);
    enable(this.backButton, this.trail?.canGoBack ?? false);
    enable(this.stopButton, this.session !== undefined);
  }

  private get isStepping(): boolean {
    return this.session?.isStepping ?? this.beginning !== "run";
  }

  private move(motion: api.Motion): void {
    if (this.beginning === "run") this.send({ motion });
    else this.deferred.push(motion);
  }

  private send(order: api.Order): void {
    this.trail?.note(order);
    this.session?.send(order);
  }

  private launch(beginning: Beginning): void {
    this.end("");
    this.clear(true);
    const [seed, order] = [Math.floor(Math.random() * 2 ** 53), { input: this.inputBox.input }];
    this.trail = new Trail({
      ...this.events.program(),
      ...this.inputBox.forListing,
      stepping: beginning !== "run",
      seed,
    });
    this.trail.note(order);
    // The variables need its room.
    if (beginning !== "run") this.inputBox.setOpen(false);
    void this.start(this.trail.launch, beginning, order);
  }

  private async start(launch: api.Launch, beginning: Beginning, order: api.Order): Promise<void> {
    const turn = this.end(STATES.running, beginning === "replay");
    this.beginning = beginning;
    try {
      const { id, problems } = await api.startRun(launch);
      if (turn !== this.turn) {
        if (id) api.stopRun(id);
      } else if (id) {
        this.session = new Session(id, launch.stepping, {
          reported: (report) => this.show(launch.text, report),
          lost: (error) => this.fail(error),
          breakpoints: () => (this.beginning === "replay" ? [] : this.events.breakpoints()),
        });
        this.session.send(order);
      } else {
        this.printProblems(problems);
        if (problems.some(({ code }) => code === BAD_START_VALUE)) {
          this.terminal.write("Mend or clear the start values, under Input.\n", "heading");
          this.inputBox.setOpen(true);
        }
        // The first error is the one to mend; the others may only follow from it.
        this.terminal.element.scrollTop = 0;
        this.end("Did not compile");
      }
    } catch (error) {
      if (turn === this.turn) this.fail(error);
    }
  }

  private show(text: string, report: api.Report): void {
    const { state, steps, problem, snapshot, elements } = report;
    if (elements) return this.showElements?.(elements);
    if (this.beginning !== "replay") this.print(report);
    const isSeeking = this.beginning === "seek";
    if (state !== "running") this.beginning = "run";
    if (state === "paused") this.trail?.notePause(Number(steps), this.terminal.log.end);
    if (isSeeking && !snapshot?.at_breakpoint && state === "paused") {
      this.deferred = [];
      this.send({ motion: "continue" });
      return;
    }
    if (state === "halted" || state === "failed") {
      this.end(`${STATES[state]}: ${count(BigInt(steps), "step")}`);
    } else {
      this.terminal.ask(state === "reading");
      this.update(STATES[state]);
    }
    // After a failure these stay in view, to show what went wrong.
    if (snapshot) this.variables.show(snapshot, this.session !== undefined);
    if (problem) this.terminal.showEnd();
    if (state === "paused") this.deferred.splice(0).forEach((motion) => this.move(motion));
    const range = snapshot?.range ?? problem?.range;
    this.events.standsAt(
      text,
      range ? { range, instruction: snapshot?.instruction ?? null } : null,
    );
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

  private fail(error: unknown): void {
    const before = this.terminal.log.end;
    this.terminal.write(capitalised(causeOf(error)), "error");
    const turn = this.end(STATES.failed);
    if (causeOf(error) !== NO_ANSWER) return;
    const withdraw = () => {
      if (turn !== this.turn) return;
      this.terminal.log.cut(before);
      this.update("The server is back: run it again");
    };
    server.addEventListener("return", withdraw, { once: true });
  }
}
