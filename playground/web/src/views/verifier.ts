// Tests the listing of the user's own compiler against the program in the editor.

import * as v from "valibot";
import { type Program, type Range, type Verification, verify } from "../api";
import { pickFile, readText } from "../store/files";
import { LONGEST_PROGRAM } from "../store/format";
import { Stored } from "../store/stored";
import { button, fill, h } from "../ui/dom";
import { attempt } from "../ui/notices";
import { lineOf } from "../words";
import type { View } from "./view";

export interface VerifierEvents {
  program(): Program;
  /** An input to try before those that are made up. */
  input(): string;
  edit(language: string, text: string): void;
}

export class Verifier implements View {
  private readonly listing = h("textarea", {
    class: "code",
    "aria-label": "Your listing",
    placeholder:
      "Paste what your own compiler prints for this program: three-address code, irsim code or quadruples.",
    spellcheck: "false",
    wrap: "off",
  });
  private readonly result = h("div", {
    class: "finding code",
    role: "status",
    "aria-label": "Finding",
    tabindex: 0,
  });
  readonly element = h(
    "div",
    { class: "stack verifier" },
    h("div", { class: "bar" }, [
      button("Verify", () => attempt("Cannot verify", () => this.verify()), {
        class: "primary",
        title: "Run both on many inputs, and compare what they print",
      }),
      button("Open a listing", () => this.open()),
      button("Run it by itself", () => this.events.edit("tac", this.listing.value), {
        title: "Put it in the editor of three-address code",
      }),
    ]),
    h("div", { class: "sides" }, this.listing, this.result),
  );
  private stored: Stored<string> | undefined;
  /** The program that the result is about, or will be. */
  private question: Program | undefined;

  constructor(private readonly events: VerifierEvents) {
    this.listing.addEventListener("input", () => this.changed());
  }

  /** Each editor keeps its own listing. */
  reset(editor: string): void {
    this.stored = new Stored(`listing/${editor}`, v.string());
    this.listing.value = this.stored.read() ?? "";
    this.forget();
  }

  /** A result must not outlive the program that it is about. */
  shown(): void {
    if (this.question?.text !== this.events.program().text) this.forget();
  }

  private forget(): void {
    this.question = undefined;
    this.result.replaceChildren();
  }

  private changed(): void {
    this.stored?.write(this.listing.value);
    this.forget();
  }

  private open(): void {
    pickFile([], (file) =>
      attempt(`Cannot open \`${file.name}\``, async () => {
        this.listing.value = await readText(file, LONGEST_PROGRAM);
        this.changed();
      }),
    );
  }

  private async verify(): Promise<void> {
    if (this.listing.value.trim() === "") {
      fill(this.result, ["Paste a listing first."]);
      return;
    }
    const question = (this.question = this.events.program());
    fill(this.result, ["Trying inputs…"]);
    let answer;
    try {
      answer = await verify(question, this.listing.value, this.events.input());
    } finally {
      if (question === this.question) this.result.replaceChildren();
    }
    if (question === this.question) this.show(answer);
  }

  private show({ finding, verdict, problems, extent }: Verification): void {
    const [headline, ...details] = verdict.split("\n");
    const place = problems.find(({ range }) => range)?.range;
    fill(this.result, [
      h("strong", { class: finding }, headline),
      place &&
        button(`Line ${lineOf(this.listing.value, place.from)}`, () => this.visit(place), {
          class: "link",
        }),
      h("pre", {}, details.join("\n").trim()),
      ...problems.map(({ report }) => h("pre", {}, report.trimEnd())),
      h("p", { class: "muted" }, extent),
    ]);
  }

  private visit({ from, to }: Range): void {
    this.listing.focus();
    this.listing.setSelectionRange(from, to);
    const height = parseFloat(getComputedStyle(this.listing).lineHeight);
    this.listing.scrollTop = (lineOf(this.listing.value, from) - 2) * height;
  }
}
