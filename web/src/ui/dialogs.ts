/** Questions, notices, and the browser's own dialogs for files. */

import { reasonOf } from "../failure.ts";
import { byId, make, sentence } from "./dom.ts";

const NOTICE_MILLISECONDS = 6000;
const DOWNLOAD_MILLISECONDS = 60_000;

let noticeTimer: number | undefined;

/** The last answer is the one meant. Escape gives an empty one. */
export function ask(title: string, body: (Node | string)[], answers: string[]): Promise<string> {
  const buttons = answers.map((value) => make("button", { value }, value));
  buttons.at(-1)?.classList.add("primary");
  const parts = body.map((part) => (typeof part === "string" ? make("p", {}, part) : part));
  const form = make("form", { method: "dialog" }, make("h2", {}, title), ...parts);
  form.append(make("div", { className: "buttons" }, ...buttons));
  // Enter in a field would press the first button.
  form.onkeydown = (event) => {
    if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement)) return;
    event.preventDefault();
    buttons.at(-1)?.click();
  };
  const dialog = make("dialog", { ariaLabel: title }, form);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue);
    };
  });
}

export async function confirm(title: string, text: string, answer: string): Promise<boolean> {
  return (await ask(title, [text], ["Cancel", answer])) === answer;
}

export function notify(text: string): void {
  const notice = byId("notice");
  notice.textContent = text;
  clearTimeout(noticeTimer);
  noticeTimer = window.setTimeout(() => notice.replaceChildren(), NOTICE_MILLISECONDS);
}

/** Does what the user asked for, or says why not. */
export async function attempt(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (failure) {
    await ask("That could not be done", [sentence(reasonOf(failure))], ["OK"]);
  }
}

export function pickFiles(options: Partial<HTMLInputElement>): Promise<File[]> {
  const input = make("input", { type: "file", hidden: true, ...options });
  document.body.append(input);
  return new Promise((resolve) => {
    const finish = (): void => {
      input.remove();
      resolve([...(input.files ?? [])]);
    };
    input.onchange = finish;
    input.oncancel = finish;
    input.click();
  });
}

export function download(name: string, bytes: Uint8Array, type: string): void {
  const href = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>], { type }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
}
