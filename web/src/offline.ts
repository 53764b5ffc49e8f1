/** Makes the page work without a network once it has loaded. */

import { FONT_ADDRESSES } from "./engine/fonts.ts";

/** A book that needs a rare font sooner fetches it itself. */
const MILLISECONDS_BEFORE_RARE_FONTS = 30_000;

async function fetchRareFonts(): Promise<void> {
  for (const address of FONT_ADDRESSES.values()) await fetch(address, { priority: "low" });
}

/** Where the browser allows no service worker, the page still works online. */
export async function prepareForOffline(): Promise<void> {
  try {
    await navigator.serviceWorker.register("./service-worker.js");
    await new Promise((resolve) => setTimeout(resolve, MILLISECONDS_BEFORE_RARE_FONTS));
    await fetchRareFonts();
  } catch {
    return;
  }
}
