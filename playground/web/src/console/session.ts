// Drives one run on the server.

import { type Order, type Report, advanceRun, stopRun } from "../api";

/** Well inside the server's three minutes, even when a hidden tab's timers are slowed. */
const KEEP_ALIVE_MS = 30_000;

export interface SessionEvents {
  reported(report: Report): void;
  lost(error: unknown): void;
  /** Asked for each request, so that one set during a long run stops it. */
  breakpoints(): number[];
}

/** One request is under way at a time, so reports arrive in order. */
export class Session {
  /** `null` only keeps the run alive. */
  private readonly orders: (Order | null)[] = [];
  private readonly timer: ReturnType<typeof setInterval>;
  private isDriving = false;
  private isOver = false;

  constructor(
    private readonly id: string,
    readonly isStepping: boolean,
    private readonly events: SessionEvents,
  ) {
    this.timer = setInterval(() => {
      if (!this.isDriving) this.send(null);
    }, KEEP_ALIVE_MS);
  }

  send(order: Order | null): void {
    this.orders.push(order);
    if (this.isDriving) return;
    this.drive().catch((error: unknown) => {
      if (!this.isOver) this.events.lost(error);
      this.stop();
    });
  }

  stop(): void {
    if (!this.isOver) stopRun(this.id);
    this.end();
  }

  private end(): void {
    this.isOver = true;
    this.orders.length = 0;
    clearInterval(this.timer);
  }

  private async drive(): Promise<void> {
    this.isDriving = true;
    for (let order; (order = this.orders.shift()) !== undefined;) {
      const report = await advanceRun(this.id, {
        ...order,
        breakpoints: this.events.breakpoints(),
      });
      if (this.isOver) return;
      if (report.state === "halted" || report.state === "failed") this.end();
      if (report.state === "running" && this.orders.length === 0) this.orders.push({});
      if (order) this.events.reported(report);
    }
    this.isDriving = false;
  }
}
