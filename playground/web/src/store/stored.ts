// One value in the browser's storage.

import * as v from "valibot";
import { complain } from "../ui/notices";
import { causeOf } from "../words";
import { FORMAT, NewerFormat, checkFormat } from "./format";

type Place = "localStorage" | "sessionStorage";

const Envelope = v.object({ format: v.unknown(), value: v.optional(v.unknown()) });

/**
 * It is written twice: for this tab, so that a reload never brings another tab's work, and for
 * all tabs, so that it outlasts this one.
 */
export class Stored<T> {
  private readonly key: string;
  /** Where a newer release has left something, which must not be overwritten. */
  private readonly reserved = new Set<Place>();
  private hasFailed = false;

  constructor(
    name: string,
    private readonly schema: v.GenericSchema<unknown, T>,
  ) {
    this.key = `bleeding-fox/${name}`;
  }

  read(): T | undefined {
    return this.readFrom("sessionStorage") ?? this.readShared();
  }

  /** What any tab wrote last. */
  readShared(): T | undefined {
    return this.readFrom("localStorage");
  }

  write(value: T): void {
    this.access(() => {
      for (const place of ["sessionStorage", "localStorage"] as const) {
        if (this.reserved.has(place)) continue;
        window[place].setItem(this.key, JSON.stringify({ format: FORMAT, value }));
      }
    });
  }

  private readFrom(place: Place): T | undefined {
    return this.access(() => {
      const text = this.reserved.has(place) ? null : window[place].getItem(this.key);
      if (text === null) return undefined;
      try {
        const { format, value } = v.parse(Envelope, JSON.parse(text));
        checkFormat(format);
        return v.parse(this.schema, value);
      } catch (error) {
        this.setAside(place, text, error);
        return undefined;
      }
    });
  }

  private setAside(place: Place, text: string, error: unknown): void {
    if (error instanceof NewerFormat) {
      this.reserved.add(place);
      complain(`Saved work was left untouched, and changes will not replace it: ${error.message}`);
    } else {
      window[place].setItem(`${this.key}/damaged`, text);
      window[place].removeItem(this.key);
      complain(`Saved work is damaged. The browser keeps it as \`${this.key}/damaged\`.`);
    }
  }

  /** Storage may be full or switched off. That is said once, not at every key. */
  private access<R>(action: () => R): R | undefined {
    try {
      return action();
    } catch (error) {
      if (!this.hasFailed) {
        complain(`The browser cannot keep your work, so save it as a file: ${causeOf(error)}`);
      }
      this.hasFailed = true;
      return undefined;
    }
  }
}
