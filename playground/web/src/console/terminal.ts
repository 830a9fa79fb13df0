// A program's output, with the prompt at which its input is typed.

import type { Order } from "../api";
import { button, h } from "../ui/dom";
import { type Kind, Log } from "./log";

export class Terminal {
  readonly log = new Log();
  // A text area keeps the lines of what is pasted into it.
  private readonly field = h("textarea", {
    rows: 1,
    "aria-label": "Input",
    placeholder: "type, then Enter",
    spellcheck: "false",
  });
  private readonly prompt = h(
    "span",
    { class: "prompt", hidden: true },
    this.field,
    button("End input", () => this.submit(true), { class: "quiet", title: "Ctrl+D" }),
  );
  readonly element = h(
    "div",
    { class: "terminal code", tabindex: 0 },
    this.log.element,
    this.prompt,
  );
  private focusedBefore: Element | null = null;

  constructor(private readonly send: (order: Order) => void) {
    this.field.addEventListener("keydown", (event) => {
      const ends = event.ctrlKey && event.key === "d";
      if (!ends && (event.key !== "Enter" || event.shiftKey || event.isComposing)) return;
      event.preventDefault();
      this.submit(ends);
    });
  }

  write(text: string, kind?: Kind): void {
    if (text === "") return;
    const { scrollHeight, scrollTop, clientHeight } = this.element;
    const isAtEnd = scrollHeight - scrollTop - clientHeight < 30;
    this.log.append(text, kind);
    if (isAtEnd) this.showEnd();
  }

  showEnd(): void {
    this.element.scrollTop = this.element.scrollHeight;
  }

  /** Shows or hides the prompt, which borrows the focus while it is there. */
  ask(isAsking: boolean): void {
    if (isAsking !== this.prompt.hidden) return;
    const hasFocus = this.prompt.contains(document.activeElement);
    this.prompt.hidden = !isAsking;
    if (isAsking) {
      this.focusedBefore = document.activeElement;
      this.field.focus();
    } else if (hasFocus && this.focusedBefore instanceof HTMLElement) {
      this.focusedBefore.focus({ preventScroll: true });
    }
  }

  private submit(isLast: boolean): void {
    const input = this.field.value + (isLast ? "" : "\n");
    this.field.value = "";
    this.write(input, "typed");
    this.send({ input, end_input: isLast });
  }
}
