// How the user left the page.

import * as v from "valibot";
import { Stored } from "./stored";

const Values = v.object({
  /** A language's name, or `blocks`. There is none before the first visit. */
  editor: v.optional(v.string()),
  /** Which of Roonie's two editors was last in front. */
  roonie: v.optional(v.string()),
  view: v.optional(v.string()),
  theme: v.optional(v.picklist(["light", "dark"])),
  zoom: v.optional(v.number(), 1),
});
type Values = v.InferOutput<typeof Values>;

export class Settings {
  private readonly stored = new Stored("settings", Values);
  private values = this.stored.read() ?? v.parse(Values, {});

  get(): Readonly<Values> {
    return this.values;
  }

  change(changes: Partial<Values>): void {
    this.values = { ...this.values, ...changes };
    this.stored.write(this.values);
  }
}
