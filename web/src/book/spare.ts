/** What the project holds and the book does not print. */

import { MANIFEST } from "../project/files.ts";
import type { Studio } from "../studio.ts";
import { asText } from "../toml/values.ts";
import { type Choice, Choices, startsIn } from "./collection.ts";

/** A whole file, or one song of a collection from which the book takes others. */
export interface Spare {
  file: string;
  line: number;
  name: string;
  tune?: Choice;
  /** Earlier songs of its file have its number and its title, so no entry can choose it. */
  isTwin?: boolean;
}

function songsIn(file: string, text: string): Spare[] {
  const starts = startsIn(text);
  const choices = new Choices(starts);
  return starts.map(({ line, number, title }, index) => {
    const tune = choices.choiceOf(index);
    const song = { file, line, name: title || `X:${number ?? ""}` };
    return tune === undefined ? { ...song, isTwin: true } : { ...song, tune };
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
    const isPrinted = (song: Spare): boolean =>
      known.has(song.line) || (typeof song.tune === "string" && known.has(song.name));
    spares.push(...songsIn(file, await studio.text(file)).filter((song) => !isPrinted(song)));
  }
  return spares;
}
