import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { strFromU8, unzipSync } from "fflate";
import { type App, broadside, ROW, SONGS, TUNES, test, textOf, writeFolder } from "./page.ts";

async function expectSameAsCommandLine(app: App) {
  const pdf = await app.download("Download PDF");
  const files = unzipSync(readFileSync(await app.download("Download project")));
  const manifest = Object.keys(files).find((path) => path.endsWith("/book.toml")) ?? "";
  const folder = writeFolder("unpacked", files);
  broadside(folder, manifest, "-o", "book.pdf");
  expect(readFileSync(pdf).equals(readFileSync(join(folder, "book.pdf")))).toBe(true);
  return { text: textOf(pdf), manifest: strFromU8(files[manifest] ?? new Uint8Array()) };
}

test("it opens on the example, of which only the pages in sight are drawn", async ({ app, page }) => {
  await app.open();
  await expect(app.pages).toContainText("Amazing Grace");
  expect(await page.locator(".sheet").count()).toBeGreaterThan(8);
  expect(await page.locator(".sheet svg").count()).toBeLessThan(4);
  await expectSameAsCommandLine(app);
});

test("a gig folder: drop, transpose, edit, click to the source, reload, download", async ({ app, page }) => {
  await app.startWith(SONGS);
  await expect(app.titles).toHaveText(["Row Your Boat", "Brother John", "Up", "Down"]);
  await app.field("Key").selectOption("D");
  await expect(app.pages.locator("[data-role=chord] text").nth(1)).toHaveText("A7");
  await app.type("[C]Merrily, life is but a dream\n");
  await expect(app.pages).toContainText("life is but a dream");
  await app.choose("Brother John");
  await app.pages.locator("[data-role=chord] text", { hasText: "C7" }).click();
  await expect.poll(() => app.selection()).toContain("C7");
  await page.reload();
  await expect(app.editor).toContainText("Merrily");
  const { text } = await expectSameAsCommandLine(app);
  expect(text).toMatch(/Row Your Boat.*Key D.*A7.*life is but a dream.*Brother John/s);
});

test("a click finds the very note, syllable and word", async ({ app, page }) => {
  await app.startWith(SONGS);
  await app.pages.locator("[data-role=lyric_line] text", { hasText: "stream" }).click({ position: { x: 2, y: 8 } });
  await expect.poll(() => app.selection()).toBe("Row");
  await app.choose("Up");
  await app.pages.locator("[data-role=note]").nth(2).click({ force: true });
  await expect.poll(() => app.selection()).toBe("F");
  const syllables = app.pages.locator("text", { hasText: /three two$/ });
  await syllables.click({ position: { x: ((await syllables.boundingBox())?.width ?? 0) - 4, y: 5 } });
  await expect.poll(() => app.selection()).toBe("two");
  await page.keyboard.insertText("four");
  await expect(app.editor).toContainText("one two three four five");
});

test("after edits, a page is as it would be drawn afresh", async ({ app, page }) => {
  const drawn = (): Promise<string[]> =>
    app.pages.locator("svg > *").evaluateAll((parts) => parts.map((part) => part.outerHTML));
  await app.startWith({ "t.abc": "X:1\nT:One\nK:C\nCDEF|\n\nX:2\nT:Two\nK:C\nGABc|\n" });
  await app.choose("One");
  await app.pages.locator("[data-role=note]").first().click({ force: true });
  await page.keyboard.insertText("%\n%\n^B");
  await expect(app.pages.locator("[data-role=note]").last()).toHaveAttribute("data-line", "11");
  await app.pages.locator("[data-role=note]").last().click({ force: true });
  await expect.poll(() => app.selection()).toBe("c");
  const edited = await drawn();
  await page.reload();
  await app.settled();
  await app.choose("One");
  await expect.poll(drawn).toEqual(edited);
});

/** Runs in the page. The shares of the pixels that are dark in the first picture, and that differ in the second. */
async function compareInk(pictures: string[]): Promise<{ dark: number; different: number }> {
  const [width, height, faint] = [1200, 1700, 96];
  const pixelsOf = async (svg: string): Promise<Uint8ClampedArray> => {
    const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
    await image.decode();
    const canvas = new OffscreenCanvas(width, height).getContext("2d") as OffscreenCanvasRenderingContext2D;
    canvas.drawImage(image, 0, 0, width, height);
    return canvas.getImageData(0, 0, width, height).data;
  };
  const [first, second] = (await Promise.all(pictures.map(pixelsOf))) as [Uint8ClampedArray, Uint8ClampedArray];
  return {
    dark: first.filter((value) => value < faint).length / first.length,
    different: first.filter((value, index) => Math.abs(value - (second[index] ?? 0)) > faint).length / first.length,
  };
}

test("a page looks as the command line's SVG does", async ({ app, page }) => {
  const files = {
    "book.toml": 'songs = ["a.cho"]',
    "a.cho": `${ROW}<span color="red">Größe</span> <b>office</b> [F#m]8%\n{start_of_abc}\n${TUNES}{end_of_abc}\n`,
  };
  const folder = writeFolder("own", files);
  broadside(folder, "book.toml", "-o", "page.svg");
  await app.open();
  await app.drop(join(folder, "book.toml"), join(folder, "a.cho"));
  await expect(app.pages).toContainText("Größe");
  const shown = await app.pages.locator("svg").evaluate((svg) => new XMLSerializer().serializeToString(svg));
  const { dark, different } = await page.evaluate(compareInk, [readFileSync(join(folder, "page.svg"), "utf8"), shown]);
  expect(dark).toBeGreaterThan(0.002);
  expect(different).toBeLessThan(dark / 1000);
});

test("a service booklet: sections, words, verses and folding", async ({ app }) => {
  await app.open();
  await app.choose("Amazing Grace");
  await app.field("Verses").fill("1, 3-4");
  await app.press("Add words");
  await app.field("Heading").fill("Greeting");
  await app.field("Words").fill('Leader: Peace be with "you".\n**All: And also with you.**');
  await app.choose("Auld Lang Syne");
  await app.press("New section");
  await app.field("Heading").fill("The Sending");
  await app.press("Book");
  await app.field("Title").fill("Evensong");
  await app.field("Style").selectOption("service");
  await app.field("Words only").check();
  await app.field("Booklet, to fold and staple").check();
  await app.field("First lines").check();
  const { text, manifest } = await expectSameAsCommandLine(app);
  for (const printed of ["Evensong", "And also with you.", "The Sending", "Through many"])
    expect(text).toContain(printed);
  expect(text).not.toContain("taught my");
  expect(manifest).toContain("# The controls write this file");
  expect(manifest).toContain("verses = [1, 3, 4]");
  expect(manifest).toContain("print.booklet = true");
});

test("a tunebook: the tunes of one file are searched, moved and given tablature", async ({ app, page }) => {
  await app.startWith(SONGS);
  await app.field("Search the songs").fill("dow");
  await expect(app.titles).toHaveText(["Down"]);
  await page.keyboard.press("Enter");
  await page.keyboard.press("Alt+ArrowUp");
  await page.keyboard.press("Alt+ArrowUp");
  await app.field("Search the songs").fill("");
  await expect(app.titles).toHaveText(["Row Your Boat", "Down", "Brother John", "Up"]);
  await page.locator(".grip").first().dragTo(page.locator(".grip").nth(2));
  await expect(app.titles).toHaveText(["Down", "Brother John", "Row Your Boat", "Up"]);
  await page.keyboard.press("Delete");
  await app.press("Book");
  await app.field("Tablature").selectOption("mandolin");
  const { text, manifest } = await expectSameAsCommandLine(app);
  expect(text).toMatch(/Down.*Brother John.*Up/s);
  expect(text).not.toContain("Row Your Boat");
  expect(manifest).toContain('{ file = "gig/tunes/scales.abc", tune = 2 }');
  await app.press("Songs");
  await page.getByText("Not in the list (1)").click();
  await app.press("Put in");
  await expect(app.titles.last()).toHaveText("Row Your Boat");
});

test("a project is opened again, after asking", async ({ app }) => {
  await app.startWith(SONGS);
  const zip = await app.download("Download project");
  await app.press("Remove");
  await app.drop(zip);
  await app.press("Cancel");
  await expect(app.titles).toHaveCount(3);
  await app.drop(zip);
  await app.press("Replace it");
  await expect(app.titles).toHaveCount(4);
});

test("a pasted song is named after its title", async ({ app, page }) => {
  await app.open();
  await app.press("Paste a song…");
  await app.field("The song").fill("X:1\nT:A/B Scale\nK:C\nCDEF|]");
  await app.press("Add it");
  await expect(app.titles).toHaveText(["A/B Scale"]);
  await expect(page.locator("#file-name")).toHaveText("A B Scale.abc");
  await expect(page.locator(".token-name").first()).toHaveText("X:");
});

test("a file in an old encoding can be read and edited", async ({ app }) => {
  await app.startWith({ "old.cho": Buffer.from("{title: Schöne Müllerin}\r\n[C]Grüße für die Brüder\r\n", "latin1") });
  await expect(app.editor).toContainText("Grüße");
  await app.type("Ännchen");
  expect((await expectSameAsCommandLine(app)).text).toMatch(/Grüße.*Ännchen/s);
});

test("a missing script asks for a font, which the command line then finds too", async ({ app, page }) => {
  await app.startWith({ "row.cho": `${ROW}\u{10a0}\n` });
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), app.press("Add a font file…")]);
  await chooser.setFiles("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf");
  await expect(page.locator("#notice")).toHaveText("Added 1 file.");
  await expect(page.locator("#messages")).toHaveText("No messages");
  expect((await expectSameAsCommandLine(app)).text).toContain("\u{10a0}");
});

test("on a tablet the views take turns beside the pages", async ({ app, page }) => {
  await page.setViewportSize({ width: 820, height: 1180 });
  await app.open();
  await expect(app.editor).toBeHidden();
  await app.pages.locator("[data-role=title] text", { hasText: "Amazing Grace" }).click();
  await expect(app.editor).toBeFocused();
  await expect(app.titles).toHaveCount(0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(820);
});

test("a tune that is typed into a collection joins the book, and one that was taken out can be put in", async ({
  app,
  page,
}) => {
  await app.startWith(SONGS);
  await app.choose("Up");
  await app.press("Remove");
  await expect(app.titles).toHaveCount(3);
  await page.keyboard.press("ControlOrMeta+z");
  await expect(app.titles).toHaveCount(4);
  await page.keyboard.press("Delete");
  await app.type("\nX:9\nT:New\nK:C\nC4|]\n");
  await expect(app.titles).toHaveText(["Row Your Boat", "Brother John", "Down", "New"]);
  await page.getByText("Not in the list (1)").click();
  await page.locator("#spare-files li", { hasText: "Up" }).getByText("Put in").click();
  await expect(app.titles).toHaveText(["Row Your Boat", "Brother John", "Down", "New", "Up"]);
});

test("a copy that cannot be told from its tune is named, and joins the book once it can", async ({ app, page }) => {
  await app.startWith(SONGS);
  await app.choose("Up");
  await app.press("Remove");
  await app.type("\nX:2\nT:Down");
  await page.getByText("Not in the list (2)").click();
  await expect(page.locator("#spare-files").getByText("Down needs a title or X: number of its own")).toBeVisible();
  await app.type("s\nK:C\nC4|]\n");
  await expect(app.titles).toHaveText(["Row Your Boat", "Brother John", "Down", "Downs"]);
});

test("a click on a reading opens its words, and one on a word keeps the chord within it", async ({ app, page }) => {
  await app.startWith({ "a.cho": "{title: A}\nAma[G]zing\n" });
  await app.press("Add words");
  await app.field("Words").fill("Peace be with you");
  await app.choose("A");
  await app.pages.locator("text", { hasText: "zing" }).click();
  await expect(app.editor).toBeFocused();
  await page.keyboard.insertText("ly");
  await expect(app.editor).toContainText("Ama[G]zingly");
  await app.pages.evaluate((pages) => pages.scrollTo(0, 0));
  await app.pages.locator("text", { hasText: "Peace be" }).click();
  await expect(app.field("Words")).toBeFocused();
});

test("every song of the example opens in the editor, and so do fields without a value", async ({ app, page }) => {
  await app.open();
  for (const title of await app.titles.all()) {
    await title.click();
    await expect(app.dialog).toHaveCount(0);
  }
  await app.type("\nW:\nN:\n%%newpage\n%%\nw:% none\nT:Last\n");
  await expect(page.locator(".token-value").last()).toHaveText("Last");
});
