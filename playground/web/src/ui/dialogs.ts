// Modal dialogs.

import { type Child, button, h } from "./dom";

/** Shows a dialog, which leaves the page when it closes. */
export function openDialog(title: string, ...content: (Child | Child[])[]): HTMLDialogElement {
  const close = button("×", () => dialog.close(), { class: "quiet close", "aria-label": "Close" });
  const dialog = h("dialog", { "aria-label": title }, h("h2", {}, title), ...content, close);
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** Asks what to call a file. Nothing is saved if the user backs out. */
export function askFileName(suggestion: string, extension: string, save: (name: string) => void) {
  const name = h("input", { value: suggestion, required: true, "aria-label": "File name" });
  const submit = h("button", { class: "primary" }, "Download");
  const form = h("form", { class: "actions" }, name, h("code", {}, `.${extension}`), submit);
  const dialog = openDialog("Save as a file", form);
  name.select();
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    dialog.close();
    const typed = name.value.trim() || suggestion;
    save(typed.endsWith(`.${extension}`) ? typed : `${typed}.${extension}`);
  });
}

export function showLink(link: string): void {
  const field = h("input", { value: link, readonly: true, "aria-label": "Link" });
  // A page on plain HTTP, at any address but localhost, has no clipboard.
  const copy = () =>
    Promise.resolve()
      .then(() => navigator.clipboard.writeText(link))
      .then(
        () => "Copied",
        () => "Press Ctrl+C",
      );
  const copier = button(
    "Copy",
    () => {
      field.select();
      void copy().then((outcome) => (copier.textContent = outcome));
    },
    { class: "primary" },
  );
  openDialog(
    "A link to this program",
    h(
      "p",
      {},
      "The program and its view are inside the link. It opens for anyone who can reach a playground at this address.",
    ),
    h("div", { class: "actions" }, field, copier),
  );
  field.select();
}
