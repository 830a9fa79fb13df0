// Starts runs, moves them and takes them back. It shows nothing itself.

import {
  type Launch,
  type Motion,
  type Order,
  type Problem,
  type Report,
  startRun,
  stopRun,
} from "../api";
import { Session } from "./session";
import { Trail } from "./trail";

/** How a run begins: at full speed, paused, on its way to a breakpoint, or on its way back to a pause. */
export type Beginning = "run" | "pause" | "seek" | "replay";

export interface RunnerEvents {
  breakpoints(): number[];
  /** Shows what a report adds to the output. */
  wrote(report: Report): void;
  /** Where the output now ends. */
  logEnd(): number;
  reported(report: Report): void;
  refused(problems: Problem[]): void;
  lost(error: unknown): void;
}

export class Runner {
  private session: Session | undefined;
  /** Of the latest run. It outlives the run, so that one can go back from an error. */
  private trail: Trail | undefined;
  private beginning: Beginning = "run";
  /** The motions asked for while the run was still beginning. */
  private deferred: Motion[] = [];
  /** Counts the runs stopped, so that a late answer to an earlier one is dropped. */
  private stopped = 0;

  constructor(private readonly events: RunnerEvents) {}

  get turn(): number {
    return this.stopped;
  }

  /** What the latest run was started with. */
  get launch(): Launch | undefined {
    return this.trail?.launch;
  }

  get isAlive(): boolean {
    return this.session !== undefined;
  }

  get isStepping(): boolean {
    return this.session?.isStepping ?? this.beginning !== "run";
  }

  get canGoBack(): boolean {
    return this.trail?.canGoBack ?? false;
  }

  start(launch: Launch, beginning: Beginning, input: string): void {
    this.trail = new Trail(launch);
    this.trail.note({ input });
    void this.connect(launch, beginning, { input });
  }

  /** Sets off for the pause before, and gives where the output ended then. */
  goBack(): number | undefined {
    const earlier = this.trail?.goBack();
    if (this.launch && earlier) void this.connect(this.launch, "replay", earlier.order);
    return earlier?.logEnd;
  }

  move(motion: Motion): void {
    if (this.beginning === "run") this.send({ motion });
    else this.deferred.push(motion);
  }

  send(order: Order): void {
    this.trail?.note(order);
    this.session?.send(order);
  }

  stop(): void {
    this.session?.stop();
    [this.session, this.beginning, this.deferred] = [undefined, "run", []];
    this.stopped++;
  }

  /** Stops, with no way back. */
  forget(): void {
    this.stop();
    this.trail = undefined;
  }

  private async connect(launch: Launch, beginning: Beginning, order: Order): Promise<void> {
    this.stop();
    this.beginning = beginning;
    const { turn, events } = this;
    try {
      const { id, problems } = await startRun(launch);
      if (turn !== this.turn) {
        if (id) stopRun(id);
      } else if (id) {
        this.session = new Session(id, launch.stepping, {
          reported: (report) => this.follow(report),
          lost: (error) => events.lost(error),
          breakpoints: () => (this.beginning === "replay" ? [] : events.breakpoints()),
        });
        this.session.send(order);
      } else {
        events.refused(problems);
      }
    } catch (error) {
      if (turn === this.turn) events.lost(error);
    }
  }

  private follow(report: Report): void {
    const { state, steps, snapshot } = report;
    const { beginning } = this;
    if (beginning !== "replay") this.events.wrote(report);
    if (state !== "running") this.beginning = "run";
    if (state === "paused") this.trail?.notePause(Number(steps), this.events.logEnd());
    if (state === "paused" && beginning === "seek" && !snapshot?.at_breakpoint) {
      this.deferred = ["continue"];
    } else {
      this.events.reported(report);
    }
    if (state === "paused") for (const motion of this.deferred.splice(0)) this.move(motion);
  }
}
