// The version of everything that users keep: links, block files and the browser's storage.

export const FORMAT = 1;

export class NewerFormat extends Error {}

/** Throws unless this release reads the format. */
export function checkFormat(format: unknown): void {
  const number = Number(format);
  if (!Number.isInteger(number) || number < 1) throw new Error("it has no valid format number");
  if (number > FORMAT) {
    throw new NewerFormat(
      `it is in format ${number}, and this release reads format ${FORMAT}; update bleeding-fox`,
    );
  }
}

/** The server's limit on a request, in bytes. */
export const LONGEST_PROGRAM = 1 << 20;

/** The limit on a file of blocks, which takes far more room than its program. */
export const LONGEST_BLOCKS = 4 << 20;
