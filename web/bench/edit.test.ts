/** How long an edit takes to show in a book of 500 songs. `SONGS` names a folder to take instead of the made-up ones. */

import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { type App, type Folder, test, writeFolder } from "../tests/page.ts";

const SONG_COUNT = 500;
const ROUNDS = 21;

function example(path: string): string {
  return readFileSync(`../examples/${path}`, "utf8");
}

function numbered<Item>(make: (number: number) => Item): Item[] {
  return Array.from({ length: SONG_COUNT }, (_, index) => make(index + 1));
}

function separateFiles(): Folder {
  const paths = ["amazing-grace.cho", "set-list/oh-susanna.cho", "church/old-hundredth.abc", "church/silent-night.xml"];
  const path = (number: number): string => paths[number % paths.length] ?? "";
  return Object.fromEntries(
    numbered((number) => [`${number} ${path(number).replace("/", " ")}`, example(path(number))]),
  );
}

function oneFile(): Folder {
  const tunes = example("tunebook/tunes.abc")
    .split(/^X:\d+\n/m)
    .slice(1);
  return {
    "tunes.abc": numbered((number) => `X:${number}\nT:Tune ${number}\n${tunes[number % tunes.length]}\n`).join(""),
  };
}

/** From the key's event to the frame after the one that has the new page. */
async function timeKey(app: App, key: string): Promise<number> {
  const watcher = await app.page.evaluateHandle(() => ({
    time: new Promise<number>((resolve) => {
      const watch = ({ timeStamp }: Event): void => {
        const finish = (): void => resolve(performance.now() - timeStamp);
        const observer = new MutationObserver(() => requestAnimationFrame(() => setTimeout(finish)));
        for (const { shadowRoot } of document.querySelectorAll(".sheet")) {
          if (shadowRoot) observer.observe(shadowRoot, { childList: true, subtree: true });
        }
      };
      addEventListener("keydown", watch, { once: true, capture: true });
    }),
  }));
  await app.page.keyboard.press(key);
  return watcher.evaluate(({ time }) => time);
}

async function report(app: App, name: string, key: string): Promise<void> {
  const times: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    await app.page.waitForTimeout(300);
    times.push(Math.round(await timeKey(app, key)));
  }
  times.sort((first, second) => first - second);
  console.log(`${name}: median ${times[ROUNDS >> 1]} ms, slowest ${times.at(-1)} ms`);
}

/** Each tune then has an entry in `book.toml`, which must follow every edit of the file. */
async function reorder(app: App): Promise<void> {
  const second = (await app.titles.nth(1).textContent()) ?? "";
  await app.titles.first().click();
  await app.page.keyboard.press("Alt+ArrowDown");
  await expect(app.titles.first()).toHaveText(second);
  await app.settled();
}

const BOOKS: Record<string, () => string> = process.env.SONGS
  ? { [process.env.SONGS]: () => process.env.SONGS ?? "" }
  : {
      "500 files": () => writeFolder("songs", separateFiles()),
      "500 tunes in one file": () => writeFolder("songs", oneFile()),
      "500 tunes in one file, reordered": () => writeFolder("songs", oneFile()),
    };

for (const [name, folder] of Object.entries(BOOKS)) {
  test(name, async ({ app, page }) => {
    await app.open();
    await app.press("New book");
    await app.press("Book");
    await app.field("Title").fill("Five Hundred");
    await app.field("Titles").check();
    await app.press("Songs");
    const start = performance.now();
    await app.drop(folder());
    await app.titles.nth(9).waitFor();
    await app.settled();
    console.log(`${await page.locator("#status").textContent()} in ${Math.round(performance.now() - start)} ms`);
    if (name.endsWith("reordered")) await reorder(app);
    await app.titles.nth(7).click();
    await app.pages.locator("[data-role$=title] text").last().waitFor();
    await page.waitForTimeout(1000);
    const title = (await app.titles.nth(7).textContent()) ?? "";
    await app.pages.locator("[data-role$=title] text", { hasText: title }).first().click();
    await report(app, "a letter", "x");
    await page.keyboard.press("End");
    await page.keyboard.insertText(
      (await page.locator("#file-name").textContent())?.endsWith(".abc") ? "\n%%text la" : "\n{comment: la}",
    );
    // This copies the line, so that all later lines of the file move, and so does all that is under it on the page.
    await report(app, "a line", "Shift+Alt+ArrowDown");
  });
}
