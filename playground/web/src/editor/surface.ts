// What the rest of the page needs from an editor, be it of text or of blocks.

import type { Compilation, Range } from "../api";

/** `lit` is the source of what the user points at; `current` is where a run stands. */
export type Mark = "lit" | "current";

export interface Surface {
  readonly element: HTMLElement;
  /** The work, as it is saved. */
  saved(): string;
  /** Takes up saved work, as one step to undo. If it throws, nothing has changed. */
  load(saved: string): void;
  /** The text to compile. */
  program(): string;
  /** What the user should know that the compiler cannot tell them. */
  hints(): string[];
  /** The lines of the program at which a run is to pause. */
  breakpoints?(): number[];
  /** Shows the compilation of the program as it now is. */
  annotate(compilation: Compilation): void;
  /** Marks a place, and scrolls to it unless told to stay. */
  mark(mark: Mark, range: Range | null, stays?: boolean): void;
  /** Takes the user to a place. */
  visit(range: Range): void;
}

export interface SurfaceEvents {
  /** The user has changed the work. */
  edited(): void;
  /** The user points at these lines of the program. */
  pointed(lines: Range[]): void;
}
