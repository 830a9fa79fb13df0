// The variables of a program that is being stepped.

import type { Binding, Snapshot } from "../api";
import { fill, h } from "../ui/dom";

export class Variables {
  readonly element = h("table", { "aria-label": "Variables" });
  private before = new Map<string, string>();

  show(snapshot: Snapshot | null): void {
    const { calls = [], variables = [], temporaries = [], stack = [] } = snapshot ?? {};
    const data = stack.length > 0 ? [{ name: "stack, top first", value: stack.join(" ") }] : [];
    const row = (kind: string) => (binding: Binding) => {
      const hasChanged = (this.before.get(binding.name) ?? binding.value) !== binding.value;
      const cells = [h("th", { scope: "row" }, binding.name), h("td", {}, binding.value)];
      return h("tr", { class: hasChanged ? `${kind} changed` : kind }, cells);
    };
    const rows = [...[...data, ...variables].map(row("")), ...temporaries.map(row("muted"))];
    fill(this.element, snapshot ? [h("caption", {}, `in ${calls.join(" ← ")}`), ...rows] : []);
    const all = [...data, ...variables, ...temporaries];
    this.before = new Map(all.map(({ name, value }) => [name, value]));
  }
}
