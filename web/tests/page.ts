/** The page as a user works it, and the command line to compare it with. */

import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { test as base, expect, type Locator, type Page } from "@playwright/test";

export type Folder = Record<string, string | Uint8Array>;

export const ROW = "{title: Row Your Boat}\n{key: C}\n[C]Row, row, row your boat, gently [G7]down the stream\n";
export const JOHN = "{title: Brother John}\n{key: F}\n[F]Are you sleeping, are you sleeping, [C7]brother [F]John\n";
export const TUNES =
  "X:1\nT:Up\nL:1/4\nK:D\nDEFG|ABcd|]\nw:one two three two five six sev-en\n\nX:2\nT:Down\nL:1/4\nK:G\ngfed|cBAG|]\n";
export const SONGS: Folder = { "1 row.cho": ROW, "2 john.cho": JOHN, "tunes/scales.abc": TUNES };

export function writeFolder(name: string, files: Folder): string {
  const folder = base.info().outputPath(name);
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export function broadside(folder: string, ...values: string[]): void {
  const program = process.env.BROADSIDE ?? resolve(import.meta.dirname, "../../target/debug/broadside");
  execFileSync(program, values, { cwd: folder, stdio: "pipe" });
}

export function textOf(pdf: string): string {
  return execFileSync("pdftotext", ["-layout", pdf, "-"], { encoding: "utf8" });
}

export class App {
  readonly titles: Locator;
  readonly editor: Locator;
  readonly pages: Locator;
  readonly dialog: Locator;

  constructor(readonly page: Page) {
    this.titles = page.locator("#song-list [role=option]:visible .title");
    this.editor = page.locator(".cm-content");
    this.pages = page.locator("#pages");
    this.dialog = page.getByRole("dialog");
  }

  async open(): Promise<void> {
    await this.page.goto("./");
    await this.settled();
  }

  async settled(): Promise<void> {
    await expect(this.page.locator("#status")).toHaveAttribute("aria-busy", "false");
  }

  /** As the system drops them, so that a folder is a folder. */
  async drop(...files: string[]): Promise<void> {
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files, dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"] as const) {
      await session.send("Input.dispatchDragEvent", { type, x: 600, y: 400, data });
    }
  }

  async startWith(files: Folder): Promise<void> {
    await this.open();
    await this.drop(writeFolder("gig", files));
    await expect(this.page.locator("#notice")).toContainText("Added");
    await this.settled();
  }

  press(name: string): Promise<void> {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  field(label: string): Locator {
    return this.page.getByLabel(label, { exact: true });
  }

  choose(title: string): Promise<void> {
    return this.titles.getByText(title, { exact: true }).click();
  }

  async type(text: string): Promise<void> {
    await this.editor.click();
    await this.page.keyboard.press("ControlOrMeta+End");
    await this.page.keyboard.insertText(text);
  }

  selection(): Promise<string> {
    return this.page.evaluate(() => String(getSelection()));
  }

  async download(button: string): Promise<string> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(button)]);
    const path = base.info().outputPath(download.suggestedFilename());
    await download.saveAs(path);
    return path;
  }
}

/** Every test also shows that the page throws nothing and asks no other host. */
export const test = base.extend<{ app: App }>({
  app: async ({ page, context, baseURL }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    context.on("request", (request) => {
      if (/^http/.test(request.url()) && !request.url().startsWith(baseURL ?? "")) faults.push(request.url());
    });
    await use(new App(page));
    expect(faults).toEqual([]);
  },
});
