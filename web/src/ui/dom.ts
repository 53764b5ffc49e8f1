/** Elements are made here and never from strings, so that no song's text can become markup. */

type Child = Node | string;
type Tag = keyof HTMLElementTagNameMap;
export type Choice = readonly [value: string, label: string];

export function make<Name extends Tag>(
  tag: Name,
  properties: Partial<HTMLElementTagNameMap[Name]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Name] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  const element = document.getElementById(id);
  if (!element) throw new Error(`index.html has no #${id}`);
  return element as Found;
}

export function button(label: string, onclick: () => void): HTMLButtonElement {
  return make("button", { type: "button", onclick }, label);
}

export function labelled(label: string, control: HTMLElement): HTMLLabelElement {
  control.ariaLabel = label;
  return make("label", { className: "field" }, make("span", {}, label), control);
}

/** A value that was typed into `book.toml` is offered too. */
export function offer(select: HTMLSelectElement, choices: readonly Choice[], value: string): void {
  const all = choices.some(([own]) => own === value) ? choices : [...choices, [value, value] as const];
  const offered = [...select.options].map((option) => [option.value, option.textContent]);
  // New options would close a list that is open.
  if (String(offered) !== String(all)) select.replaceChildren(...all.map(([own, label]) => new Option(label, own)));
  if (select.value !== value) select.value = value;
}

/** What is being typed is left alone. */
export function fill(input: HTMLInputElement | HTMLTextAreaElement, value: string): void {
  if (document.activeElement !== input) input.value = value;
}

/** Hidden without a text. Even the same text again would have the browser lay out and paint. */
export function say(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
  element.hidden = !text;
}

export function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

export function sentence(text: string): string {
  const quoted = text.replace(/`([^`]*)`/g, "“$1”");
  return quoted.charAt(0).toUpperCase() + quoted.slice(1) + (/[.?]$/.test(text) ? "" : ".");
}
