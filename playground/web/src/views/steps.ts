// The translation, a reduction at a time, with its holes being filled.

import type { Step } from "../api";
import { button, enable, fill, h, reveal } from "../ui/dom";
import { type Replayed, replay } from "./replay";
import { type LightSource, type Setting, type View, coloured, instructionRow } from "./view";

function row({ number, text, isNew, hole }: Replayed): HTMLElement {
  const isOpen = hole?.target === undefined;
  const state = isOpen ? "open" : hole.isJustFilled ? "just-filled" : "filled";
  const element = instructionRow(number, [
    ...coloured(text),
    hole && h("span", { class: `hole ${state}` }, String(hole.target ?? "_")),
    isOpen && hole?.list && h("span", { class: `tag on-${hole.list}` }, `${hole.list} list`),
  ]);
  element.classList.toggle("new", isNew);
  return element;
}

/** What a step does, in the textbook's notation. */
function actions({ emitted, backpatches, lists }: Step): HTMLElement[] {
  const tag = (kind: string, text: string) => h("span", { class: `tag ${kind}` }, text);
  const [first, last] = [emitted.at(0)?.number, emitted.at(-1)?.number];
  return [
    ...(first && last ? [tag("emit", `emit ${first}${last > first ? `–${last}` : ""}`)] : []),
    ...backpatches.map(({ jumps, target }) =>
      tag("backpatch", `backpatch({${jumps.join(", ")}}, ${target})`),
    ),
    ...lists.map(({ name, jumps, is_cut }) =>
      tag(`on-${name}`, `${name} list = {${jumps.join(", ")}${is_cut ? ", …" : ""}}`),
    ),
  ];
}

export function stepper(steps: Step[], place: Setting, lightSource: LightSource): View {
  const nextBackpatch = () =>
    steps.findIndex((step, index) => index > place.step && step.backpatches.length > 0);
  const back = button("← Back", () => go(place.step - 1));
  const forward = button("Forward →", () => go(place.step + 1), { class: "primary" });
  const skip = button("Next backpatch", () => go(nextBackpatch()));
  const slider = h("input", { type: "range", min: 1, max: steps.length, "aria-label": "Step" });
  const counter = h("span", { class: "muted counter" });
  const card = h("div", { class: "step code", "aria-live": "polite" });
  const code = h("div", {
    class: "listing code",
    role: "group",
    tabindex: 0,
    "aria-label": "The code so far",
  });
  const controls = h("div", { class: "bar" }, back, forward, skip, slider, counter);
  const element = h("div", { class: "stack" }, controls, card, code);

  function go(index: number, stays = false): void {
    place.step = Math.max(0, Math.min(steps.length - 1, index));
    const step = steps[place.step];
    if (!step) return;
    slider.valueAsNumber = place.step + 1;
    counter.textContent = `${place.step + 1} of ${steps.length}`;
    enable(back, place.step > 0);
    enable(forward, place.step < steps.length - 1);
    enable(skip, nextBackpatch() >= 0);
    fill(card, [h("strong", {}, step.rule), h("div", {}, actions(step))]);
    fill(code, replay(steps, place.step).map(row));
    // The latest line sticks to the bottom, so the hole can have the rest.
    code.scrollTop = code.scrollHeight;
    reveal(code.querySelector(".just-filled"));
    lightSource(step.range.from < step.range.to ? step.range : null, stays);
  }

  slider.addEventListener("input", () => go(slider.valueAsNumber - 1));
  const pressed = (key: string) => {
    // A presenter's remote control sends Page Up and Page Down.
    const by = { ArrowLeft: -1, PageUp: -1, ArrowRight: 1, PageDown: 1 }[key];
    if (by) go(place.step + by);
    return by !== undefined;
  };
  // It is made anew as the user types, which must not scroll the editor.
  return { element, pressed, shown: () => go(place.step, true) };
}
