/** Keeps every change in the browser's storage, and says when it cannot. */

import { EXAMPLE } from "../project/example.ts";
import { type Files, MANIFEST } from "../project/files.ts";
import { Store } from "../project/store.ts";
import type { Studio } from "../studio.ts";
import { ask } from "./dialogs.ts";
import { byId, say } from "./dom.ts";

const REFUSED = "This browser refuses to store your work.";
const NEWER = "A newer Broadside has stored a book here. It is left as it is, and this page stores nothing.";

let isAtRisk = false;

function warn(reason: string): void {
  say(byId("storage-warning"), reason && `${reason} Use “Download project” before you close this tab.`);
}

async function standBack(): Promise<void> {
  await ask(
    "Broadside is open in another tab",
    ["Your book is kept there. You can close this one."],
    ["Work here instead"],
  );
  location.reload();
}

async function save(store: Store | undefined, files: Files): Promise<void> {
  // The example is stored only once it has been changed.
  if (files === EXAMPLE) return;
  isAtRisk = true;
  if (!store) return;
  try {
    await store.save(files);
    isAtRisk = false;
    warn("");
  } catch {
    warn(REFUSED);
  }
}

/** Opens the stored book, or else the example. */
export async function resume(studio: Studio): Promise<void> {
  let store: Store | undefined;
  let stored: Files = new Map();
  try {
    const opened = await Store.open(() => void standBack());
    stored = await opened.load();
    store = opened;
  } catch (failure) {
    warn(failure instanceof DOMException && failure.name === "VersionError" ? NEWER : REFUSED);
  }
  studio.replace(stored.has(MANIFEST) ? stored : EXAMPLE);
  studio.on(["files"], () => void save(store, studio.files));
  addEventListener("beforeunload", (event) => {
    if (isAtRisk && !byId("storage-warning").hidden) event.preventDefault();
  });
}
