// The listing as it stood after some step of the translation.

import type { Step } from "../api";

export interface Replayed {
  number: number;
  /** The instruction, less its hole if it was emitted with one. */
  text: string;
  /** Whether the last step emitted it. */
  isNew: boolean;
  hole?: {
    /** What it has been filled with. */
    target?: number;
    /** Whether the last step filled it. */
    isJustFilled?: boolean;
    /** The list that it was last seen on. */
    list?: string;
  };
}

export function replay(steps: Step[], last: number): Replayed[] {
  const lines = new Map<number, Replayed>();
  const holes = (jumps: number[]) => jumps.flatMap((jump) => lines.get(jump)?.hole ?? []);
  for (const [index, { emitted, backpatches, lists }] of steps.slice(0, last + 1).entries()) {
    const isNew = index === last;
    for (const { number, text } of emitted) {
      const isOpen = /(^| )goto _$/.test(text);
      lines.set(number, {
        number,
        text,
        isNew,
        ...(isOpen && { text: text.slice(0, -1), hole: {} }),
      });
    }
    for (const { jumps, target } of backpatches) {
      for (const hole of holes(jumps)) Object.assign(hole, { target, isJustFilled: isNew });
    }
    for (const { name, jumps } of lists) {
      for (const hole of holes(jumps)) hole.list = name;
    }
  }
  return [...lines.values()];
}
