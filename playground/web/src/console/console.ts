// The pane that runs and steps the program.

import * as api from "../api";
import { button, enable, h } from "../ui/dom";
import { HEADINGS, QUADRUPLES } from "../views/tabs";
import { capitalised, causeOf, count } from "../words";
import { Session } from "./session";
import { Terminal } from "./terminal";
import { Variables } from "./variables";

/** Where a run stands. Only one that is stepped knows its instruction. */
export interface Place {
  range: api.Range;
  instruction: number | null;
}

export interface ConsoleEvents {
  program(): api.Program;
  /** The run of this text stands at a place, or nowhere. */
  standsAt(text: string, place: Place | null): void;
}

const STATES = {
  running: "Running…",
  paused: "Paused",
  reading: "Waiting for input",
  halted: "Done",
  failed: "Failed",
};

export class Console {
  private readonly terminal = new Terminal((order) => this.session?.send(order));
  private readonly variables = new Variables();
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
  private readonly stopButton = button("Stop", () => this.stop());
  readonly element = h(
    "section",
    { class: "pane", "aria-label": "Console" },
    h(
      "div",
      { class: "bar" },
      [this.runButton, ...this.stepButtons, this.stopButton, this.status],
      button("Clear", () => this.terminal.clear(), {
        class: "quiet",
        "aria-label": "Clear the console",
      }),
    ),
    h(
      "div",
      { class: "console" },
      this.terminal.element,
      h("div", { class: "variables code" }, this.variables.element),
    ),
  );
  private session: Session | undefined;
  private canStep = false;
  /** Counts the things begun, so that a late answer to an earlier one is dropped. */
  private turn = 0;

  constructor(private readonly events: ConsoleEvents) {
    addEventListener("pagehide", () => this.stop());
  }

  /** Gets ready for another program. */
  reset(language: api.Language): void {
    this.canStep = language.views.includes("tac");
    this.begin("");
  }

  run(): void {
    if (this.session?.isStepping) this.session.send({ motion: "continue" });
    else void this.start(false);
  }

  step(motion: api.Motion): void {
    if (this.session?.isStepping) this.session.send({ motion });
    else if (this.canStep && !this.session) void this.start(true);
  }

  /** Prints what Open Roonie's compiler does: the errors, or the directory and the quadruples. */
  async printQuadruples(): Promise<void> {
    const turn = this.begin("");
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

  private begin(status: string): number {
    this.end(status);
    this.terminal.clear();
    return ++this.turn;
  }

  private end(status: string): void {
    this.session?.stop();
    this.session = undefined;
    this.terminal.ask(false);
    this.variables.show(null);
    this.events.standsAt("", null);
    this.update(status);
  }

  private update(status: string): void {
    const isStepping = this.session?.isStepping;
    // A screen reader would say it again.
    if (this.status.textContent !== status) this.status.textContent = status;
    this.status.title = status;
    this.runButton.textContent = isStepping ? "Continue" : "Run";
    for (const each of this.stepButtons) enable(each, isStepping ?? this.canStep);
    enable(this.stopButton, this.session !== undefined);
  }

  private async start(isStepping: boolean): Promise<void> {
    const [program, turn] = [this.events.program(), this.begin(STATES.running)];
    try {
      const { id, problems } = await api.startRun(program, isStepping);
      if (turn !== this.turn) {
        if (id) api.stopRun(id);
      } else if (id) {
        this.session = new Session(id, isStepping, {
          reported: (report) => this.show(program.text, report),
          lost: (error) => this.fail(error),
        });
        this.session.send({});
      } else {
        this.printProblems(problems);
        this.end("Did not compile");
      }
    } catch (error) {
      if (turn === this.turn) this.fail(error);
    }
  }

  private show(text: string, { state, output, steps, problem, snapshot }: api.Report): void {
    this.terminal.write(output);
    if (problem) this.printProblems([problem]);
    if (state === "halted" || state === "failed") {
      this.end(`${STATES[state]}: ${count(BigInt(steps), "step")}`);
    } else {
      this.terminal.ask(state === "reading");
      this.update(STATES[state]);
    }
    // After a failure these stay in view, to show what went wrong.
    if (snapshot) this.variables.show(snapshot);
    const range = snapshot?.range ?? problem?.range;
    this.events.standsAt(
      text,
      range ? { range, instruction: snapshot?.instruction ?? null } : null,
    );
  }

  private printProblems(problems: api.Problem[]): void {
    for (const { report } of problems) this.terminal.write(`${report.trimEnd()}\n`, "error");
  }

  private fail(error: unknown): void {
    this.terminal.write(capitalised(causeOf(error)), "error");
    this.end(STATES.failed);
  }
}
