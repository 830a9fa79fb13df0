// The server's routes, and what they answer.

import { call } from "./connection";

/** A piece of a program's text, as `slice` takes it. */
export interface Range {
  from: number;
  to: number;
}

export interface Language {
  name: string;
  title: string;
  extensions: [string, ...string[]];
  views: string[];
}

export interface Program {
  language: string;
  text: string;
}

export interface Problem {
  severity: "error" | "warning";
  code: string;
  message: string;
  range: Range | null;
  help: string | null;
  report: string;
}

export interface Colour {
  kind: "keyword" | "number" | "string" | "comment" | "label";
  range: Range;
}

/** An instruction, with the source that it came from. */
export interface Line {
  text: string;
  listed: string;
  range: Range;
}

export interface Procedure {
  name: string;
  blocks: {
    instructions: number[];
    edges: { to: number | null; kind: "always" | "true" | "false" }[];
  }[];
  /** By block. */
  facts: { live_in: string[]; live_out: string[]; dominators: string[] }[];
}

/** What one pass of the optimiser changes. */
export interface Diff {
  name: string;
  description: string;
  hunks: { change: "kept" | "removed" | "added"; number: number; text: string; range: Range }[][];
}

export interface Step {
  rule: string;
  range: Range;
  emitted: { number: number; text: string }[];
  backpatches: { jumps: number[]; target: number }[];
  lists: { name: string; jumps: number[]; is_cut: boolean }[];
}

export type Output =
  | { kind: "listing"; lines: Line[] }
  | { kind: "graphs"; lines: Line[]; procedures: Procedure[] }
  | { kind: "diffs"; passes: Diff[] }
  | { kind: "steps"; steps: Step[] }
  | { kind: "text"; text: string }
  | { kind: "refused"; problems: Problem[] }
  | { kind: "long" };

export interface Compilation {
  problems: Problem[];
  colours: Colour[];
  views: Partial<Record<string, Output>>;
}

export interface Verification {
  finding: "same" | "different" | "unknown" | "refused";
  verdict: string;
  /** In the listing. */
  problems: Problem[];
  extent: string;
}

/** All that decides a run, but for its input. */
export interface Launch extends Program {
  stepping: boolean;
  seed: number;
  /** For a listing: start values such as `a[8]=3`, and whether to report its final variables. */
  set: string[];
  variables: boolean;
}

export type Motion = "instruction" | "step" | "next" | "continue";

export interface Order {
  motion?: Motion;
  /** The count of steps that the motion does not pass. */
  until?: number;
  /** The lines to stop at from now on. */
  breakpoints?: number[];
  /** Asks for some of an array. Frame 0 is the innermost, and `first` is an earlier `next`. */
  elements?: { frame: number; name: string; first?: string };
  input?: string;
  end_input?: boolean;
}

export interface Binding {
  name: string;
  value: string;
}

export interface Frame {
  instruction: number;
  range: Range;
  variables: Binding[];
}

export interface Elements {
  items: [index: string, value: string][];
  next: string | null;
}

export interface Snapshot extends Frame {
  calls: string[];
  /** Of a deep recursion, only the ends. `frame` counts from the innermost. */
  callers: (Frame & { frame: number; name: string })[];
  at_breakpoint: boolean;
  temporaries: Binding[];
  stack: string[];
}

export interface Report {
  state: "running" | "paused" | "reading" | "halted" | "failed";
  output: string;
  steps: string;
  problem: Problem | null;
  snapshot: Snapshot | null;
  elements?: Elements;
  /** The final variables of a listing, as `name = value`. */
  variables?: string[];
}

export const listLanguages = () => call<[Language, ...Language[]]>("languages");

export const compile = (program: Program, views: string[]) =>
  call<Compilation>("compile", { ...program, views });

export const verify = (program: Program, listing: string, input: string) =>
  call<Verification>("verify", { ...program, listing, input });

export const startRun = (launch: Launch) =>
  call<{ id: string | null; problems: Problem[] }>("runs", launch);

export const advanceRun = (id: string, order: Order) => call<Report>(`runs/${id}`, order);

/** Works even as the page closes. If it fails, the run expires by itself. */
export function stopRun(id: string): void {
  fetch(`/api/runs/${id}`, { method: "DELETE", keepalive: true }).catch(() => undefined);
}
