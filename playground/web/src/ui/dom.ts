// Builds elements. A string always becomes a text node, never markup.

export type Child = Node | string | false | null | undefined;
type Attributes = Record<string, string | number | boolean | undefined>;

function build<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  fill(element, children);
  return element;
}

/** Replaces an element's children, however many there are. */
export function fill(element: Element, children: Child[]): void {
  const fragment = document.createDocumentFragment();
  for (const child of children) if (child) fragment.append(child);
  element.replaceChildren(fragment);
}

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: (Child | Child[])[]
): HTMLElementTagNameMap[Tag] {
  return build(document.createElement(tag), attributes, children.flat());
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: (Child | Child[])[]
): SVGElementTagNameMap[Tag] {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  return build(element, attributes, children.flat());
}

export function button(label: Child | Child[], act: () => void, attributes: Attributes = {}) {
  const element = h("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", () => {
    if (element.ariaDisabled !== "true") act();
  });
  return element;
}

/** Unlike `disabled`, this does not take the focus from someone who is using the keyboard. */
export function enable(element: HTMLButtonElement, isEnabled: boolean): void {
  element.ariaDisabled = String(!isEnabled);
}

/** A message, with what stands in `backticks` set as code. */
export function prose(message: string): Child[] {
  return message.split(/`([^`]+)`/).map((part, index) => (index % 2 ? h("code", {}, part) : part));
}

/** Scrolls to an element within its pane. On a phone the page scrolls too, and must stay where it is. */
export function reveal(element: Element | null): void {
  const { scrollX, scrollY } = window;
  element?.scrollIntoView({ block: "nearest" });
  window.scrollTo(scrollX, scrollY);
}
