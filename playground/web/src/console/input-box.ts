// What is given to every run: lines to read, and a listing's start values. Each editor keeps its own.

import * as v from "valibot";
import type { Launch } from "../api";
import { Stored } from "../store/stored";
import { button, h } from "../ui/dom";

const Given = v.object({ text: v.string(), startValues: v.string(), variables: v.boolean() });
type Given = v.InferOutput<typeof Given>;

export class InputBox {
  private readonly text = h("textarea", {
    class: "code",
    spellcheck: "false",
    placeholder: "Every run reads this, and then asks.",
  });
  private readonly startValues = h("input", {
    class: "code",
    spellcheck: "false",
    placeholder: "n=2 a[0]=3",
  });
  private readonly variables = h("input", { type: "checkbox" });
  private readonly forListings = [
    h("label", {}, "Start values", this.startValues),
    h("label", { class: "check" }, this.variables, "Show final variables"),
  ];
  readonly element = h(
    "div",
    { class: "input-box", hidden: true },
    h("label", {}, "Lines to read", this.text),
    this.forListings,
  );
  readonly opener = button("Input", () => this.toggle(), {
    class: "quiet",
    title: "Input that is kept from run to run",
  });
  private stored: Stored<Given> | undefined;

  constructor(edited: () => void) {
    this.element.addEventListener("input", () => {
      this.save();
      edited();
    });
  }

  /** With its last line ended, as it would be at the prompt. */
  get input(): string {
    return this.text.value.replace(/[^\n]$/, "$&\n");
  }

  get forListing(): Pick<Launch, "set" | "variables"> {
    const set = this.startValues.value.replace(/\s*=\s*/g, "=").match(/[^\s,;]+/g) ?? [];
    return { set, variables: this.variables.checked };
  }

  /** It opens if it holds anything, so that no run gets input unseen. */
  show(editor: string): void {
    this.stored = new Stored(`input/${editor}`, Given);
    const given = this.stored.read();
    this.text.value = given?.text ?? "";
    this.startValues.value = given?.startValues ?? "";
    this.variables.checked = given?.variables ?? false;
    for (const each of this.forListings) each.hidden = editor !== "tac";
    this.setOpen(this.markUse());
  }

  private toggle(): void {
    this.setOpen(this.opener.ariaExpanded !== "true");
    this.text.focus();
  }

  setOpen(isOpen: boolean): void {
    this.element.hidden = !isOpen;
    this.opener.ariaExpanded = String(isOpen);
  }

  private markUse(): boolean {
    return this.opener.classList.toggle("in-use", this.text.value + this.startValues.value !== "");
  }

  private save(): void {
    this.markUse();
    this.stored?.write({
      text: this.text.value,
      startValues: this.startValues.value,
      variables: this.variables.checked,
    });
  }
}
