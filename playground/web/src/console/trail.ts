// Where a stepped run has paused. A run is determined by its seed and its input, so going back is
// running it again, up to an earlier count of steps.

import type { Launch, Order } from "../api";

interface Pause {
  steps: number;
  /** All that had been given to read by then. */
  input: string;
  hasEnded: boolean;
  /** Where the console's text ended. */
  logEnd: number;
}

export class Trail {
  private readonly pauses: Pause[] = [];
  private input = "";
  private hasEnded = false;
  /** Whether the run has gone on from the last pause: it reads, runs, or is over. */
  private hasMoved = false;

  constructor(readonly launch: Launch) {}

  get canGoBack(): boolean {
    return this.pauses.length > (this.hasMoved ? 0 : 1);
  }

  note({ motion, input = "", end_input = false }: Order): void {
    this.input += input;
    this.hasEnded ||= end_input;
    this.hasMoved ||= motion !== undefined;
  }

  notePause(steps: number, logEnd: number): void {
    const { input, hasEnded } = this;
    if (steps !== this.pauses.at(-1)?.steps) this.pauses.push({ steps, input, hasEnded, logEnd });
    this.hasMoved = false;
  }

  /** Gives the order that takes a new run to the pause before. */
  goBack(): { order: Order; logEnd: number } | undefined {
    const pause = this.canGoBack ? this.pauses.at(this.hasMoved ? -1 : -2) : undefined;
    if (!pause) return undefined;
    this.pauses.length = this.pauses.indexOf(pause) + 1;
    const { steps, input, hasEnded, logEnd } = pause;
    Object.assign(this, { input, hasEnded, hasMoved: false });
    return { order: { motion: "continue", until: steps, input, end_input: hasEnded }, logEnd };
  }
}
