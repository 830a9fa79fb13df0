// The variables of a program that is being stepped, in any of the calls under way.

import type { Binding, Frame, Snapshot } from "../api";
import { button, fill, h } from "../ui/dom";

export interface VariablesEvents {
  /** The user looks at this call. */
  chosen(frame: Frame): void;
  /** The user wants all of an array. */
  opened(frame: number, name: string): void;
}

/** The server cuts a long array short, and ends it so. */
const CUT_SHORT = /^[[{].*\.\.\.[\]}]?$/s;

export class Variables {
  private readonly calls = h("div", { class: "calls", role: "group", "aria-label": "Calls" });
  private readonly table = h("table", { "aria-label": "Variables" });
  readonly element = h(
    "div",
    { class: "variables code", hidden: true, tabindex: 0 },
    this.calls,
    this.table,
  );
  private snapshot: Snapshot | null = null;
  private before = new Map<string, string>();

  constructor(private readonly events: VariablesEvents) {}

  /** Only a run that is still alive can be asked for its arrays. */
  show(snapshot: Snapshot | null, isAlive = false): void {
    const old = this.snapshot ? ownBindings(this.snapshot) : [];
    this.before = new Map(old.map(({ name, value }) => [name, value]));
    this.snapshot = snapshot;
    this.element.hidden = !snapshot;
    if (!snapshot) return;
    const own = {
      ...snapshot,
      frame: 0,
      name: snapshot.calls[0],
      variables: ownBindings(snapshot),
    };
    const frames = [own, ...snapshot.callers];
    const choose = ({ frame, variables }: Frame & { frame: number }) => {
      buttons.forEach((each, index) => (each.ariaPressed = String(frames[index]?.frame === frame)));
      fill(
        this.table,
        variables.map((binding) => this.row(binding, frame, isAlive)),
      );
    };
    const buttons = frames.map((frame) =>
      button(
        frame.name,
        () => {
          choose(frame);
          this.events.chosen(frame);
        },
        { class: "quiet" },
      ),
    );
    const before = (index: number) => {
      const skipped = (frames[index]?.frame ?? 0) - (frames[index - 1]?.frame ?? 0) - 1;
      return index === 0 ? "in" : skipped > 0 ? `← ${skipped} more ←` : "←";
    };
    fill(
      this.calls,
      buttons.flatMap((each, index) => [before(index), each]),
    );
    choose(own);
  }

  private row(binding: Binding, frame: number, isAlive: boolean): HTMLElement {
    const { name, value } = binding;
    const open = () => this.events.opened(frame, name);
    const opener =
      isAlive &&
      CUT_SHORT.test(value) &&
      button("all", open, { class: "link", "aria-label": `all of ${name}` });
    const row = h(
      "tr",
      {},
      h("th", { scope: "row" }, name),
      h("td", {}, value, opener && " ", opener),
    );
    row.classList.toggle("changed", frame === 0 && (this.before.get(name) ?? value) !== value);
    row.classList.toggle("muted", this.snapshot?.temporaries.includes(binding) ?? false);
    return row;
  }
}

function ownBindings({ stack, variables, temporaries }: Snapshot): Binding[] {
  const data = stack.length > 0 ? [{ name: "stack, top first", value: stack.join(" ") }] : [];
  return [...data, ...variables, ...temporaries];
}
