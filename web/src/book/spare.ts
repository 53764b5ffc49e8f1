/** What the project holds and the book does not print. */

import { MANIFEST } from "../project/files.ts";
import type { Studio } from "../studio.ts";
import { asText } from "../toml/values.ts";

/** A whole file, or one song of a collection from which the book takes others. */
export interface Spare {
  file: string;
  line: number;
  name: string;
  tune?: string | number;
}

/** The starts of songs. Parsing the file again for each keystroke would be too slow. */
function songsIn(file: string, text: string): Spare[] {
  const lines = text.split("\n");
  return lines.flatMap((own, index): Spare[] => {
    const number = /^X:\s*(\d+)/.exec(own)?.[1];
    const heading = number ? lines.slice(index + 1, index + 6).find((next) => next.startsWith("T:")) : own;
    const title = /^(?:T:|\{t(?:itle)?[: ])\s*([^}%]*)/.exec(heading ?? "")?.[1]?.trim();
    if (number) return [{ file, line: index + 1, name: title || `X:${number}`, tune: Number(number) }];
    return title && own.startsWith("{") ? [{ file, line: index + 1, name: title, tune: title }] : [];
  });
}

export async function sparesOf(studio: Studio): Promise<Spare[]> {
  const rows = studio.rows();
  const printed = Map.groupBy(studio.outcome.book?.songs ?? [], (song) => song.file);
  const named = new Set([MANIFEST, ...rows.flatMap((row) => [row.entry.file, row.entry.text_file].map(asText))]);
  const files = [...studio.files.keys()].filter((file) => !named.has(file) && !printed.has(file));
  const spares: Spare[] = files.map((file) => ({ file, line: 1, name: file }));
  const choosing = rows.filter((row) => row.entry.tune !== undefined || row.entry.tunes !== undefined);
  for (const file of new Set(choosing.flatMap((row) => row.siblings.map((song) => song.file)))) {
    const known = new Set(printed.get(file)?.flatMap((song) => [song.line, song.title]));
    const isPrinted = (song: Spare): boolean => known.has(typeof song.tune === "number" ? song.line : song.name);
    spares.push(...songsIn(file, await studio.text(file)).filter((song) => !isPrinted(song)));
  }
  return spares;
}
