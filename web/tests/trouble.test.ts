import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { gzipSync } from "node:zlib";
import { expect } from "@playwright/test";
import { App, ROW, SONGS, test, textOf, writeFolder } from "./page.ts";

test("a bad file gets its message and the rest goes on", async ({ app }) => {
  await app.open();
  await app.drop(
    writeFolder("mixed", { ...SONGS, "broken.xml": "<song><lyrics>\n<verse></song>", "scan.pdf": "%PDF" }),
  );
  await expect(app.dialog).toContainText("Added 4 songs");
  await expect(app.dialog).toContainText(/broken\.xmlLine 2/);
  await expect(app.dialog).toContainText("scan.pdf");
  await app.press("OK");
  await app.drop(`${writeFolder("other", { "book.zip": "PK not a zip" })}/book.zip`);
  await expect(app.dialog).toContainText("book.zipIt cannot be read");
  await expect(app.titles).toHaveCount(4);
});

test("a message marks its span, and a mistake in book.toml keeps the pages", async ({ app, page }) => {
  await app.startWith(SONGS);
  await app.type("\u{1d11e} [C]la [G7 la\n");
  await expect(page.locator(".cm-lintRange-warning").first()).toHaveText(/^\[/);
  await app.press("Book");
  await app.press("Edit book.toml as text");
  await app.type("title = ");
  await expect(page.locator("#pages-remark")).toContainText("These pages are from before");
  await expect(app.field("Title")).toBeDisabled();
  await expect(app.pages).toContainText("Row Your Boat");
  await page.keyboard.insertText('"Mended"');
  await expect(app.field("Title")).toHaveValue("Mended");
  await expect(page.locator("#pages-remark")).toBeHidden();
});

test("a song's text stays text", async ({ app, page }) => {
  const markup = "<b onclick=x>&amp;</text><button>";
  await app.startWith({
    "a.abc": `X:1\nT:${markup}\nK:C\nC4|]\n`,
    "b.cho": `${ROW}<span href="https://example.org/">link</span>\n`,
  });
  await expect(app.titles.first()).toContainText("</text><button>");
  await expect(app.pages).toContainText("</text><button>");
  await app.choose("Row Your Boat");
  await expect(app.pages).toContainText("link");
  await expect(page.locator("#song-list button, #pages button, #pages a, [onclick]")).toHaveCount(0);
});

test("a worker that dies is replaced with nothing lost", async ({ app, page }) => {
  await app.startWith(SONGS);
  await page.workers()[0]?.evaluate(() => close());
  await app.type("after the first death\n");
  await expect(app.pages).toContainText("after the first death");
  await page
    .workers()
    .at(-1)
    ?.evaluate(() => {
      JSON.parse = () => {
        throw new WebAssembly.RuntimeError("unreachable");
      };
    });
  await app.type("after the second\n");
  await expect(app.pages).toContainText("after the second");
  await page
    .workers()
    .at(-1)
    ?.evaluate(() => close());
  expect(textOf(await app.download("Download PDF"))).toMatch(/first death.*second.*Brother John/s);
});

test("work survives a closed tab, and only the newest tab stores", async ({ app, page, context }) => {
  await app.startWith(SONGS);
  await app.type("the last words\n");
  await page.close();
  const second = new App(await context.newPage());
  await second.open();
  await expect(second.editor).toContainText("the last words");
  await new App(await context.newPage()).open();
  await expect(second.dialog).toContainText("open in another tab");
});

for (const version of [1, 2]) {
  test(`a book that was stored in version ${version}`, async ({ app, page }) => {
    await page.goto("./icon.svg");
    await page.evaluate(
      ([version, song]) =>
        new Promise((resolve) => {
          const request = indexedDB.open("broadside", version);
          request.onupgradeneeded = () => {
            const files = request.result.createObjectStore("files");
            files.put(new TextEncoder().encode('songs = ["old/row.cho"]'), "book.toml");
            files.put(new TextEncoder().encode(song), "old/row.cho");
          };
          request.onsuccess = () => resolve(request.result.close());
        }),
      [version, ROW] as const,
    );
    await app.open();
    if (version === 1) await expect(app.titles).toHaveText(["Row Your Boat"]);
    else await expect(page.getByRole("alert")).toContainText("A newer Broadside");
  });
}

test("a browser that refuses to store is said to, and the work goes on", async ({ app, page }) => {
  await page.addInitScript(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await app.startWith(SONGS);
  await expect(page.getByRole("alert")).toContainText("refuses to store");
  await expect(app.pages).toContainText("Row Your Boat");
});

test("the first load is at most 6 MB, rare fonts come later, and all then works offline", async ({
  app,
  page,
  context,
}) => {
  const asked = new Set<string>();
  context.on("request", (request) => asked.add(basename(request.url())));
  await app.open();
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  const loaded = readdirSync("dist/assets").filter((file) => asked.has(file));
  const bytes = loaded.reduce((sum, file) => sum + gzipSync(readFileSync(`dist/assets/${file}`)).length, 0);
  expect(loaded.join()).toContain(".wasm");
  expect(loaded.join()).not.toContain("Liberation");
  expect(bytes).toBeLessThan(6_000_000);
  await app.type("{start_of_tab}\ne|--3--5--|\n{end_of_tab}\n");
  await app.settled();
  await context.setOffline(true);
  await page.reload();
  expect(textOf(await app.download("Download PDF"))).toContain("e|--3--5--|");
});

test("a book that lacks a song is downloaded only after asking", async ({ app }) => {
  await app.open();
  await app.choose("Silent Night");
  await app.type("<");
  await app.press("Download PDF");
  await expect(app.dialog).toContainText("example/silent-night.xml");
  expect(textOf(await app.download("Download it anyway"))).toContain("Amazing Grace");
});
