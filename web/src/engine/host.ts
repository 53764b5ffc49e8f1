/** What the WebAssembly calls in the worker. */

import { FONT_ADDRESSES } from "./fonts.ts";
import type { Reply } from "./protocol.ts";

const MILLISECONDS_BETWEEN_REPORTS = 100;
const OK = 200;

let lastReport = 0;

export function reply(message: Reply): void {
  postMessage(message);
}

export function progress(done: number, total: number): void {
  if (performance.now() - lastReport < MILLISECONDS_BETWEEN_REPORTS) return;
  lastReport = performance.now();
  reply({ kind: "progress", progress: { work: "setting", share: done / total } });
}

/** The engine cannot wait in the middle of a song, so the request blocks. */
export function font(name: string): Uint8Array {
  const request = new XMLHttpRequest();
  request.open("GET", FONT_ADDRESSES.get(name) ?? name, false);
  request.responseType = "arraybuffer";
  const failure = new Error(`the font ${name} could not be fetched; connect to the internet`);
  try {
    request.send();
  } catch {
    throw failure;
  }
  if (request.status !== OK) throw failure;
  return new Uint8Array(request.response);
}
