// Strings given to these helpers become text nodes, never markup.

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function fieldValue(id: string): string {
  return byId<HTMLInputElement>(id).value;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function showFacts(list: HTMLElement, facts: Record<string, string>): void {
  const rows = Object.entries(facts).flatMap(([term, value]) => [element("dt", {}, term), element("dd", {}, value)]);
  list.replaceChildren(...rows);
}

/** Shows a message, or hides its place when there is none. */
export function showMessage(place: HTMLElement, message = ""): void {
  place.textContent = message;
  place.hidden = message === "";
}

/** A list item that can be chosen. */
export function choice(onclick: () => void, ...children: (Node | string)[]): HTMLLIElement {
  return element("li", {}, element("button", { type: "button", className: "name", onclick }, ...children));
}

export function closeButton(label: string, onclick: () => void): HTMLButtonElement {
  return element("button", { type: "button", title: label, ariaLabel: label, onclick }, "×");
}

export function checkbox(text: string, checked: boolean, onchange: () => void) {
  const input = element("input", { type: "checkbox", checked, onchange });
  return { input, label: element("label", {}, input, text) };
}

export function download(file: File): void {
  const href = URL.createObjectURL(file);
  element("a", { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Makes `button` ask for files through the hidden `input`. */
export function chooseFiles(button: HTMLElement, input: HTMLInputElement, open: (files: File[]) => void): void {
  button.onclick = () => input.click();
  input.onchange = () => {
    const files = [...(input.files ?? [])];
    // Or choosing the same file again, once it is edited, would go unnoticed.
    input.value = "";
    if (files.length > 0) open(files);
  };
}
