/** The songs, prose and sections of a `book.toml`, and the changes that the song list makes to them. */

import type { Path, TomlDocument } from "../toml/document.ts";
import { extentOf, type Item, newItem, readList, withKey, writeList } from "../toml/lists.ts";
import { asText, isTable, type Table, type Value, writeValue } from "../toml/values.ts";

/** `list` is 0 for the songs before the first section, and counts the sections from 1. */
export interface Position {
  list: number;
  index: number;
}

export function listCount(book: TomlDocument): number {
  return 1 + (Array.isArray(book.root.section) ? book.root.section.length : 0);
}

export function sectionPath(list: number): Path {
  return ["section", list - 1];
}

function listPath(list: number): Path {
  return list === 0 ? ["songs"] : [...sectionPath(list), "songs"];
}

function asTable(value: Value): Table {
  return isTable(value) ? value : { file: asText(value) };
}

export function entriesOf(book: TomlDocument, list: number): Table[] {
  const values = book.get(listPath(list));
  return Array.isArray(values) ? values.map(asTable) : [];
}

function changeList(book: TomlDocument, list: number, change: (items: Item[]) => Item[]): TomlDocument {
  return writeList(book, listPath(list), change(readList(book, listPath(list))));
}

function changeEntry(book: TomlDocument, at: Position, change: (item: Item) => Item[]): TomlDocument {
  return changeList(book, at.list, (items) =>
    items.flatMap((item, index) => (index === at.index ? change(item) : item)),
  );
}

function withEntryKey(item: Item, key: string, value: Value | undefined): Item {
  const table = isTable(item.value) ? item : { ...item, written: writeValue(asTable(item.value)) };
  const changed = withKey(table, key, value);
  const { file, ...others } = asTable(changed.value);
  const isBare = file !== undefined && Object.keys(others).length === 0;
  return isBare ? { ...changed, value: file, written: writeValue(file) } : changed;
}

export function insertEntries(book: TomlDocument, at: Position, entries: Value[]): TomlDocument {
  return changeList(book, at.list, (items) => items.toSpliced(at.index, 0, ...entries.map(newItem)));
}

export function endOf(book: TomlDocument, list: number = listCount(book) - 1): Position {
  return { list, index: entriesOf(book, list).length };
}

export function removeEntry(book: TomlDocument, at: Position): TomlDocument {
  return changeEntry(book, at, () => []);
}

export function setEntryKey(book: TomlDocument, at: Position, key: string, value: Value | undefined): TomlDocument {
  return changeEntry(book, at, (item) => [withEntryKey(item, key, value)]);
}

/** `to` is where the entry stands afterwards. */
export function moveEntry(book: TomlDocument, from: Position, to: Position): TomlDocument {
  const moved = readList(book, listPath(from.list)).slice(from.index, from.index + 1);
  return changeList(removeEntry(book, from), to.list, (items) => items.toSpliced(to.index, 0, ...moved));
}

/** Gives each song of a folder, a pattern or a collection an entry of its own, with the keys that they shared. */
export function splitEntry(book: TomlDocument, at: Position, songs: { file: string; tune?: Value }[]): TomlDocument {
  return changeEntry(book, at, (item) =>
    songs.map(({ file, tune }, index) => {
      const shared = index === 0 ? item : { ...withEntryKey(item, "number", undefined), above: [], beside: "" };
      return withEntryKey(withEntryKey(shared, "file", file), "tune", tune);
    }),
  );
}

/** What becomes of an entry, and the new ones around it. */
export interface Revision {
  at: Position;
  /** With another `tune` at most. Missing if it is to go. */
  entry: Table | undefined;
  before: Table[];
  after: Table[];
}

function revised(item: Item, { entry, before, after }: Revision): Item[] {
  const own = entry && (entry.tune === asTable(item.value).tune ? item : withEntryKey(item, "tune", entry.tune));
  return [...before.map(newItem), ...(own ? [own] : []), ...after.map(newItem)];
}

/** A list in which nothing changes is not written again. */
export function reviseEntries(book: TomlDocument, revisions: Revision[]): TomlDocument {
  let changed = book;
  for (const [list, inList] of Map.groupBy(revisions, ({ at }) => at.list)) {
    const old = entriesOf(book, list);
    const changes = ({ at, entry, before, after }: Revision): boolean =>
      entry?.tune !== old[at.index]?.tune || before.length + after.length > 0;
    const byIndex = new Map(inList.filter(changes).map((revision) => [revision.at.index, revision]));
    const revise = (item: Item, index: number): Item[] => {
      const revision = byIndex.get(index);
      return revision ? revised(item, revision) : [item];
    };
    if (byIndex.size > 0) changed = changeList(changed, list, (items) => items.flatMap(revise));
  }
  return changed;
}

/** The entries from `at` on go into the new section. */
export function startSection(book: TomlDocument, at: Position, title: string): TomlDocument {
  const items = readList(book, listPath(at.list));
  const shortened = writeList(book, listPath(at.list), items.slice(0, at.index));
  const heading = `[[section]]\ntitle = ${writeValue(title)}`;
  const next = extentOf(shortened, sectionPath(at.list + 1))?.[0];
  const opened = next === undefined ? shortened.append(heading) : shortened.splice([[next, next], `${heading}\n\n`]);
  return writeList(opened, listPath(at.list + 1), items.slice(at.index));
}

function sectionExtent(book: TomlDocument, list: number): [number, number] {
  const extent = extentOf(book, sectionPath(list));
  if (!extent) throw new Error("its sections are not written as [[section]]");
  return extent;
}

/** Its entries join the list before. */
export function removeSection(book: TomlDocument, list: number): TomlDocument {
  const moved = readList(book, listPath(list));
  const joined = changeList(writeList(book, listPath(list), []), list - 1, (items) => [...items, ...moved]);
  return joined.splice(joined.withoutLines(sectionExtent(joined, list)));
}

/** Exchanges a section with the next. */
export function swapSections(book: TomlDocument, list: number): TomlDocument {
  const first = sectionExtent(book, list);
  const second = sectionExtent(book, list + 1);
  return book.splice([first, book.text.slice(...second)], [second, book.text.slice(...first)]);
}

/** Where an entry or a section's title is written. */
export function entryLine(book: TomlDocument, at: Position): number {
  const list = book.pair(listPath(at.list))?.value;
  const entry = list?.type === "TOMLArray" ? list.elements[at.index] : undefined;
  return (entry ?? book.pair([...sectionPath(at.list), "title"]))?.loc.start.line ?? 1;
}
