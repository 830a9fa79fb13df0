// The work in one editor, and the work that it has replaced.

import * as v from "valibot";
import { Stored } from "./stored";

const MOST_EARLIER = 10;

const Draft = v.object({
  /** Without an extension. */
  name: v.string(),
  /** The program, or the XML of its blocks. */
  text: v.string(),
  /** Whether it may be the only copy, as an untouched example or file is not. */
  edited: v.boolean(),
});
export type Draft = v.InferOutput<typeof Draft>;

const Earlier = v.array(v.object({ ...Draft.entries, time: v.number() }));

export class Drafts {
  private readonly stored: Stored<Draft>;
  private readonly shelf: Stored<v.InferOutput<typeof Earlier>>;
  private draft: Draft;

  constructor(editor: string, first: Draft) {
    this.stored = new Stored(`draft/${editor}`, Draft);
    this.shelf = new Stored(`earlier/${editor}`, Earlier);
    this.draft = this.stored.read() ?? first;
  }

  get current(): Readonly<Draft> {
    return this.draft;
  }

  /** Edited work that something else took the place of, latest first. */
  earlier() {
    return this.shelf.readShared() ?? [];
  }

  edit(changes: Partial<Draft>): void {
    this.save({ ...this.draft, edited: true, ...changes });
  }

  replace(draft: Draft): void {
    if (draft.text === this.draft.text) draft = { ...draft, edited: this.draft.edited };
    else this.shelve(this.draft);
    this.save(draft);
  }

  private save(draft: Draft): void {
    const shared = this.stored.readShared();
    const isAnotherTabs = shared && shared.text !== this.draft.text;
    if (isAnotherTabs) this.shelve(shared);
    this.draft = draft;
    this.stored.write(draft);
  }

  private shelve(draft: Draft): void {
    if (!draft.edited || draft.text.trim() === "") return;
    const others = this.earlier().filter(({ text }) => text !== draft.text);
    this.shelf.write([{ ...draft, time: Date.now() }, ...others].slice(0, MOST_EARLIER));
  }
}
