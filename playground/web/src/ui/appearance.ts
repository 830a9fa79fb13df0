// Light or dark, and the size of the code.

import type { Settings } from "../store/settings";
import { button, enable, h } from "./dom";

const ZOOMS = [0.85, 1, 1.15, 1.35, 1.6, 1.9];

export function appearanceControls(
  settings: Settings,
  onZoom: (zoom: number) => void,
): HTMLElement {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const isDark = () => (settings.get().theme ?? (system.matches ? "dark" : "light")) === "dark";
  const smallerZoom = () => ZOOMS.findLast((zoom) => zoom < settings.get().zoom);
  const largerZoom = () => ZOOMS.find((zoom) => zoom > settings.get().zoom);

  const apply = () => {
    const { zoom } = settings.get();
    document.documentElement.dataset.theme = isDark() ? "dark" : "light";
    document.documentElement.style.setProperty("--zoom", String(zoom));
    theme.textContent = isDark() ? "Light" : "Dark";
    enable(smaller, smallerZoom() !== undefined);
    enable(larger, largerZoom() !== undefined);
    onZoom(zoom);
  };
  const zoomButton = (label: string, title: string, next: () => number | undefined) => {
    const zoom = () => {
      settings.change({ zoom: next() ?? 1 });
      apply();
    };
    return button(label, zoom, { class: "quiet", title, "aria-label": `${label} ${title}` });
  };
  const smaller = zoomButton("A−", "Smaller code", smallerZoom);
  const larger = zoomButton("A+", "Larger code", largerZoom);
  const switchTheme = () => {
    settings.change({ theme: isDark() ? "light" : "dark" });
    apply();
  };
  const theme = button("", switchTheme, { class: "quiet", title: "Change the colours" });

  system.addEventListener("change", apply);
  apply();
  return h("div", { class: "group" }, smaller, larger, theme);
}
