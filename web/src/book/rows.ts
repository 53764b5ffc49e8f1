/** The song list: the entries of `book.toml`, with the songs that the engine found for each. */

import type { Song } from "../engine/protocol.ts";
import type { TomlDocument } from "../toml/document.ts";
import { asText, type Table } from "../toml/values.ts";
import { type Choice, Choices, tuneNumber } from "./collection.ts";
import { entriesOf, listCount, type Position, sectionPath } from "./entries.ts";

export interface Row {
  kind: "section" | "song" | "set" | "prose";
  /** A section's index is -1. */
  at: Position;
  /** Which of its entry's songs it is. */
  member: number;
  title: string;
  entry: Table;
  /** Missing until it is set, or if it cannot be. */
  song: Song | undefined;
  /** All the songs of its entry. */
  siblings: Song[];
}

/** By what an entry names, so that the songs are still known once it has moved. */
export type SongsByEntry = ReadonlyMap<string, Song[]>;

const PROSE_EXCERPT = 60;

function lists(book: TomlDocument): Table[][] {
  return Array.from({ length: listCount(book) }, (_, list) => entriesOf(book, list));
}

/** For each entry of each list. Entries that name the same are counted. */
function identities(entries: Table[][]): string[][] {
  const seen = new Map<string, number>();
  const identity = (entry: Table): string => {
    const named = JSON.stringify([entry.file, entry.tune, entry.tunes]);
    seen.set(named, (seen.get(named) ?? 0) + 1);
    return named + seen.get(named);
  };
  return entries.map((list) => list.map(identity));
}

/** `songs` must have been set from this very book. */
export function songsByEntry(book: TomlDocument, songs: Song[]): SongsByEntry {
  const names = identities(lists(book));
  return Map.groupBy(songs, ({ entry: [list, index] }) => names[list]?.[index] ?? "");
}

/** Songs may be printed in another order, to fill pages. That must not become the book's when they get entries. */
function inOrderOfFiles(songs: Song[]): Song[] {
  const byFile = [...Map.groupBy(songs, (song) => song.file).values()];
  return byFile.flatMap((inFile) => inFile.sort((first, second) => first.line - second.line));
}

function rowsOfEntry(entry: Table, at: Position, printed: Song[]): Row[] {
  const siblings = entry.tunes || printed.length < 2 ? printed : inOrderOfFiles(printed);
  const row = { at, member: 0, entry, song: siblings[0], siblings };
  const title = asText(entry.title);
  if (entry.tunes) return [{ ...row, kind: "set", title: title || siblings.map((song) => song.title).join(" / ") }];
  if (!entry.file) {
    return [{ ...row, kind: "prose", title: title || asText(entry.text ?? entry.text_file).slice(0, PROSE_EXCERPT) }];
  }
  if (siblings.length === 0) return [{ ...row, kind: "song", title: title || asText(entry.tune ?? entry.file) }];
  return siblings.map((song, member) => ({ ...row, kind: "song", member, song, title: song.title }));
}

export function rowsOf(book: TomlDocument, songs: SongsByEntry): Row[] {
  const entries = lists(book);
  const names = identities(entries);
  return entries.flatMap((own, list) => {
    const rows = own.flatMap((entry, index) =>
      rowsOfEntry(entry, { list, index }, songs.get(names[list]?.[index] ?? "") ?? []),
    );
    if (list === 0) return rows;
    const title = asText(book.get([...sectionPath(list), "title"]));
    const song = rows.find((row) => row.song)?.song;
    const heading: Row = { kind: "section", at: { list, index: -1 }, member: 0, title, entry: {}, song, siblings: [] };
    return [heading, ...rows];
  });
}

/** The file that holds the row's words or music. */
export function fileOf(row: Row): string | undefined {
  if (row.kind === "section") return undefined;
  return row.song?.file ?? (asText(row.entry.file ?? row.entry.text_file) || undefined);
}

/** What an entry's `tune` must say to choose each of these songs, if their file has several. */
export function tuneChoices(songs: Song[], linesOf: (file: string) => string[]): { file: string; tune?: Choice }[] {
  const choices = new Map<Song, Choice>();
  for (const [file, inFile] of Map.groupBy(songs, (song) => song.file)) {
    if (inFile.length === 1) continue;
    const lines = linesOf(file);
    const own = new Choices(inFile.map(({ line, title }) => ({ number: tuneNumber(lines[line - 1] ?? ""), title })));
    for (const [index, song] of inFile.entries()) {
      const choice = own.choiceOf(index);
      if (choice === undefined) {
        throw new Error(`two songs in ${file} are called “${song.title}”; give one another title or X: number`);
      }
      choices.set(song, choice);
    }
  }
  return songs.map((song) => ({ file: song.file, tune: choices.get(song) }));
}

/** The song that a line of a file belongs to. */
export function rowAt(rows: Row[], file: string | null, line: number): Row | undefined {
  const start = (row: Row): number => (row.siblings.length > 0 ? lastStart(row) : fileOf(row) === file ? 0 : -1);
  const lastStart = (row: Row): number => {
    const songs = row.kind === "set" ? row.siblings : row.siblings.slice(row.member, row.member + 1);
    return Math.max(-1, ...songs.filter((song) => song.file === file && song.line <= line).map((song) => song.line));
  };
  return rows.filter((row) => start(row) >= 0).toSorted((first, second) => start(second) - start(first))[0];
}
