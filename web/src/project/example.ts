/** The books that the page starts from. */

import manifest from "./example.toml?raw";
import { encode, type Files, MANIFEST } from "./files.ts";

const FOLDER = "example/";

const songs: Record<string, string> = import.meta.glob(
  "../../../examples/**/{amazing-grace.cho,scarborough-fair.txt,auld-lang-syne.cho,old-hundredth.abc,silent-night.xml,tunes.abc}",
  { query: "?raw", import: "default", eager: true },
);

export const EXAMPLE: Files = new Map([
  [MANIFEST, encode(manifest)],
  ...Object.entries(songs).map(([path, text]) => [path.replace(/.*\//, FOLDER), encode(text)] as const),
]);

export const EMPTY_BOOK: Files = new Map([
  [MANIFEST, encode("# This file is your book. The controls write it, so you need not.\nformat = 1\nsongs = [\n]\n")],
]);

export function isOnlyExampleSongs(files: Files): boolean {
  return files.size > 1 && [...files.keys()].every((path) => EXAMPLE.has(path));
}
