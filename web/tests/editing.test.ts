import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { strFromU8, unzipSync } from "fflate";
import { type App, SONGS, TUNES, test, writeFolder } from "./page.ts";

function tunes(count: number, lines: (number: number) => number) {
  const tune = (number: number) =>
    `X:${number}\nT:Air ${number}\nK:C\n${"CDEF GABc|cBAG FEDC|\n".repeat(lines(number))}\n`;
  return Array.from({ length: count }, (_, index) => tune(index + 1)).join("");
}

async function stored(app: App, name: string) {
  const files = Object.entries(unzipSync(readFileSync(await app.download("Download project"))));
  return strFromU8(files.find(([path]) => path.endsWith(name))?.[1] ?? new Uint8Array());
}

function chosen(app: App) {
  return app.page.locator("#song-list [aria-selected=true] .title");
}

test("lines that are dictated deep in a long file change nothing else", async ({ app, page }) => {
  const text = tunes(40, () => 6);
  await app.startWith({ "t.abc": text });
  await app.choose("Air 20");
  await page.keyboard.press("Enter");
  await page.keyboard.press("End");
  await page.keyboard.insertText("\n% a\n% b");
  await page.keyboard.insertText("\n");
  await page.keyboard.insertText("% c");
  expect(await stored(app, "t.abc")).toBe(text.replace("X:20\n", "X:20\n% a\n% b\n% c\n"));
});

test("a project's names are marked so that unzip keeps their accents", async ({ app }) => {
  await app.startWith({ "Flórián.abc": TUNES });
  const zip = readFileSync(await app.download("Download project"));
  const entry = zip.lastIndexOf("PK\x01\x02");
  const [system, mode] = [zip[entry + 5], zip.readUInt16LE(entry + 40)];
  expect([system, mode]).toEqual([3, 0o100644]);
});

test("tunes that move to fill pages keep their places in the list, and can be held", async ({ app, page }) => {
  const titles = Array.from({ length: 6 }, (_, index) => `Air ${index + 1}`);
  const firstPage = page.locator(".sheet").first();
  await app.startWith({ "t.abc": tunes(6, (number) => (number <= 3 ? 11 : 3)) });
  await app.press("Book");
  await app.field("Style").selectOption("tunebook");
  await expect(firstPage).toContainText(/Air [456]/);
  await app.press("Songs");
  await app.field("Key").selectOption("D");
  await app.settled();
  await expect(app.titles).toHaveText(titles);
  await app.press("Book");
  await app.field("Gaps").selectOption("0");
  await expect(firstPage).not.toContainText(/Air [456]/);
});

test("the chosen tune stays chosen when another is typed above it", async ({ app, page }) => {
  await app.startWith(SONGS);
  await app.choose("Down");
  await page.keyboard.press("Enter");
  await page.keyboard.insertText("X:9\nT:Between\nK:C\nC|\n\n");
  await expect(app.titles.nth(3)).toHaveText("Between");
  await expect(chosen(app)).toHaveText("Down");
});

test("the pages follow a song that a new title moves", async ({ app, page }) => {
  await app.startWith({ "t.abc": tunes(9, () => 9) });
  await app.press("Book");
  await app.field("Order").selectOption("title");
  await app.settled();
  await app.pages.locator("text", { hasText: "Air 1" }).click({ position: { x: 2, y: 8 } });
  await page.keyboard.insertText("Zed");
  await expect(app.pages.locator("text", { hasText: "Zed" })).toBeInViewport();
  await expect(app.field("Page")).toHaveValue("9");
  await app.field("Page").fill("99");
  await page.keyboard.press("Enter");
  await expect(app.field("Page")).toHaveValue("9");
});

test("a tune that is chosen while its file is being set opens at its new line", async ({ app, page }) => {
  await app.startWith(SONGS);
  await app.choose("Up");
  await page.keyboard.press("Enter");
  await expect(app.editor).toBeFocused();
  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "%\n%\n%\n");
    document.activeElement?.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    document.getElementById("song-list")?.focus();
    document.querySelector<HTMLElement>("#song-list > :last-child")?.click();
  });
  await expect(page.locator(".cm-activeLine")).toHaveText("X:2");
});

test("a click on a section's heading or on a note leads to its field, not into the song", async ({ app }) => {
  await app.startWith({ "t.abc": "X:1\nT:Hymn\nK:C\nCDE|\nw:They are weak\n" });
  await app.field("Note").fill("They stand");
  await app.press("New section");
  await app.field("Heading").fill("The Word");
  await app.pages.locator("text", { hasText: "They stand" }).click({ position: { x: 2, y: 8 } });
  await expect(app.field("Note")).toBeFocused();
  await app.pages.locator("text", { hasText: "The Word" }).click({ position: { x: 2, y: 8 } });
  await expect(app.field("Heading")).toBeFocused();
});

test("a picture that a song lacks is put where the song looks for it", async ({ app }) => {
  await app.startWith({ "a.cho": "{t: A}\n{image: src=art/a.png}\nla" });
  await expect(app.page.locator("#messages")).toContainText("art/a.png");
  await app.drop(join(writeFolder("late", { "a.png": readFileSync("../docs/images/sheet.png") }), "a.png"));
  await expect(app.pages.locator("image")).toBeVisible();
  await expect(app.page.locator("#messages")).toContainText("No messages");
});

test("the characters that a song lacks a font for are one message", async ({ app, page }) => {
  await app.startWith({ "a.cho": "{t: A}\nक ख ग" });
  await expect(page.locator("#messages li")).toHaveText([/character क .* and 2 others/]);
});

test("a tune that a typed one pushes out of the book is warned of, and comes back with its key", async ({
  app,
  page,
}) => {
  await app.startWith({ "t.abc": "X:1\nT:Same\nK:C\nC|\n\nX:2\nT:Other\nK:C\nD|\n\nX:3\nT:Same\nK:C\nE|\n" });
  await app.titles.last().click();
  await app.field("Key").selectOption("A");
  await app.choose("Other");
  await page.keyboard.press("Enter");
  await page.keyboard.insertText("X:3\nT:Mid\nK:D\nDE|]\n\n");
  await expect(page.locator("#messages")).toContainText("“Same” is not printed");
  for (let line = 0; line < 5; line++) await page.keyboard.press("ArrowUp");
  await page.keyboard.press("End");
  await page.keyboard.insertText("0");
  await expect(page.locator("#messages")).toHaveText("No messages");
  expect(await stored(app, "book.toml")).toContain('tune = 3, key = "A"');
});

test("the list and the pages go to a tune that is typed, and not to the one above it", async ({ app, page }) => {
  await app.startWith({ "t.abc": tunes(6, () => 11) });
  await app.choose("Air 2");
  await app.field("Key").selectOption("G");
  await app.titles.nth(1).dblclick();
  await page.keyboard.insertText("X:901");
  await app.settled();
  await expect(chosen(app)).not.toHaveText("Air 1");
  await page.keyboard.insertText("\nT:Mid\nK:D\nDE|]\n\n");
  await expect(chosen(app)).toHaveText("Air 2");
  await app.type("X:99\nT:Last\nK:D\nDEFG|]\n");
  await expect(chosen(app)).toHaveText("Last");
  await expect(app.field("Page")).toHaveValue("6");
});

test("a file from Windows keeps its line ends", async ({ app }) => {
  await app.startWith({ "a.cho": "{t: A}\r\nla\r\n" });
  await app.type("lu\n");
  await app.type("li");
  expect(await stored(app, "a.cho")).toBe("{t: A}\r\nla\r\nlu\r\nli");
});
