/** What the engine is doing, and what it has made. */

import type { Progress } from "../engine/protocol.ts";
import type { Studio } from "../studio.ts";
import { byId, count } from "./dom.ts";

/** Shorter work shows no progress, which would only flicker. */
const PATIENCE_MILLISECONDS = 300;

const status = byId("status");
const bar = byId<HTMLProgressElement>("progress");
let summary = "";
let isLong = true;
let timer: number | undefined;

export function showProgress({ work, share }: Progress): void {
  if (!isLong) return;
  bar.value = share;
  const text = work === "loading" ? "Loading…" : "Setting the songs…";
  if (status.textContent !== text) status.textContent = text;
}

function begin(text: string): void {
  clearTimeout(timer);
  timer = window.setTimeout(() => {
    isLong = true;
    bar.hidden = false;
    bar.removeAttribute("value");
    status.textContent = text;
  }, PATIENCE_MILLISECONDS);
}

function end(): void {
  clearTimeout(timer);
  isLong = false;
  bar.hidden = true;
  if (status.textContent !== summary) status.textContent = summary;
}

export function during<Result>(text: string, work: Promise<Result>): Promise<Result> {
  begin(text);
  return work.finally(end);
}

export function watchStatus(studio: Studio): void {
  studio.on(["busy"], () => {
    status.ariaBusy = "true";
    if (!isLong) begin("Setting the songs…");
  });
  studio.on(["set"], () => {
    const { book } = studio.outcome;
    const isBooklet = studio.getSetting("print.booklet") === "true";
    const paper = (sides: number): string =>
      isBooklet ? `${count(2 * sides, "page")} on ${count(sides / 2, "sheet")}` : count(sides, "page");
    summary = book ? `${count(book.songs.length, "song")}, ${paper(book.pages)}` : "";
    status.ariaBusy = String(studio.isBusy);
    end();
    if (studio.isBusy) begin("Setting the songs…");
  });
}
