// Two panes, with a divider that the pointer or the arrow keys move.

import { h } from "./dom";

const [LEAST, MOST, NUDGE] = [15, 85, 3];

/** `share` is the first pane's, in percent. */
export function split(
  direction: "row" | "column",
  label: string,
  share: number,
  [first, second]: [HTMLElement, HTMLElement],
): HTMLElement {
  const isRow = direction === "row";
  const divider = h("div", {
    class: "divider",
    role: "separator",
    tabindex: 0,
    "aria-label": label,
    "aria-orientation": isRow ? "vertical" : "horizontal",
  });
  const element = h("div", { class: `split ${direction}` }, first, divider, second);
  const move = (wanted: number) => {
    share = Math.min(MOST, Math.max(LEAST, wanted));
    first.style.flexBasis = `${share}%`;
    divider.ariaValueNow = share.toFixed();
  };
  divider.addEventListener("pointerdown", (event) => divider.setPointerCapture(event.pointerId));
  divider.addEventListener("pointermove", (event) => {
    if (!divider.hasPointerCapture(event.pointerId)) return;
    const { x, y, width, height } = element.getBoundingClientRect();
    move(100 * (isRow ? (event.clientX - x) / width : (event.clientY - y) / height));
  });
  divider.addEventListener("keydown", (event) => {
    const sign = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
    if (sign) move(share + sign * NUDGE);
  });
  move(share);
  return element;
}
