// Messages in a corner of the page.

import { capitalised, causeOf } from "../words";
import { button, h, prose } from "./dom";

const NEWS_LASTS_MS = 6000;

export const notices = h("div", { class: "notices", "aria-live": "polite" });

function show(message: string, role: "alert" | "status"): HTMLElement {
  const close = button("×", () => notice.remove(), { class: "quiet", "aria-label": "Dismiss" });
  const notice = h(
    "div",
    { class: "notice", role },
    h("p", {}, prose(capitalised(message))),
    close,
  );
  for (const old of [...notices.children]) {
    if (old.role === role && (role === "status" || old.textContent === notice.textContent)) {
      old.remove();
    }
  }
  notices.append(notice);
  return notice;
}

/** News, which goes away by itself. */
export function inform(message: string): void {
  const notice = show(message, "status");
  setTimeout(() => notice.remove(), NEWS_LASTS_MS);
}

/** Trouble, which stays until it is dismissed. */
export function complain(message: string): void {
  show(message, "alert");
}

/** Takes back the complaints of a trouble that is over. */
export function withdraw(cause: string): void {
  for (const notice of [...notices.children]) {
    if (notice.textContent.toLowerCase().includes(cause.toLowerCase())) notice.remove();
  }
}

/** Does something for the user, and says why if it fails. */
export function attempt(failure: string, action: () => unknown): void {
  void (async () => {
    try {
      await action();
    } catch (error) {
      complain(`${failure}: ${causeOf(error)}`);
    }
  })();
}
