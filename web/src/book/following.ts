/** Keeps the entries that choose songs of a file true to it, as songs in it are typed, renamed and deleted. */

import type { TomlDocument } from "../toml/document.ts";
import { asText, type Table } from "../toml/values.ts";
import { Choices, type Start, startsWhileTyping } from "./collection.ts";
import { entriesOf, listCount, type Revision, reviseEntries } from "./entries.ts";

/** From the surest sign that two songs are the same to the weakest. */
const MARKS: ((song: Start) => unknown)[] = [
  (song) => `${song.number} ${song.title} ${song.lastTitle}`,
  (song) => song.lastTitle || undefined,
  (song) => song.title || undefined,
  (song) => song.number,
];

/** For each old song that is still there, its index among the new. */
function successors(old: Start[], fresh: Start[]): Map<number, number> {
  const found = new Map<number, number>();
  const unclaimed = new Map(fresh.entries());
  for (const mark of MARKS) {
    const candidates = Map.groupBy(unclaimed, ([, song]) => mark(song));
    candidates.delete(undefined);
    for (const [index, song] of old.entries()) {
      const [successor] = (!found.has(index) && candidates.get(mark(song))?.shift()) || [];
      if (successor === undefined) continue;
      found.set(index, successor);
      unclaimed.delete(successor);
    }
  }
  // If as many have come as have gone, they were renamed.
  const lost = [...old.keys()].filter((index) => !found.has(index));
  if (lost.length === unclaimed.size) {
    for (const successor of unclaimed.keys()) found.set(lost.shift() ?? 0, successor);
  }
  return found;
}

function areNamedAlike(old: Start[], fresh: Start[]): boolean {
  const isSame = ({ number, title, lastTitle }: Start, other: Start | undefined): boolean =>
    number === other?.number && title === other?.title && lastTitle === other.lastTitle;
  return old.length === fresh.length && old.every((song, index) => isSame(song, fresh[index]));
}

function entriesFor(book: TomlDocument, file: string): Revision[] {
  return Array.from({ length: listCount(book) }, (_, list) =>
    entriesOf(book, list).map((entry, index): Revision => ({ at: { list, index }, entry, before: [], after: [] })),
  )
    .flat()
    .filter(({ entry }) => entry?.file === file && entry.tunes === undefined);
}

export class Follower {
  /** By file, the songs that its entries still mean, while one of them cannot be told from another. */
  private readonly lastClear = new Map<string, Start[]>();
  /** By file and title, so that a song which is cut and pasted keeps its key. */
  private readonly dropped = new Map<string, Table>();
  /** The entry that was added last, while it has no settings: its song may still be being typed. */
  private newest: Table | undefined;
  /** The text after one edit is that before the next. */
  private lastRead: { text: string; starts: Start[] } | undefined;

  /** The book as it must be now that a file's text has changed. */
  follow(book: TomlDocument, file: string, oldText: string, text: string): TomlDocument {
    const revisions = entriesFor(book, file);
    if (revisions.length === 0 || revisions.some(({ entry }) => entry?.tune === undefined)) return book;
    const old = this.lastClear.get(file) ?? this.read(oldText);
    const fresh = this.read(text);
    if (!this.lastClear.has(file) && areNamedAlike(old, fresh)) return book;
    const moves = successors(old, fresh);
    const [before, after] = [new Choices(old), new Choices(fresh)];
    const listed = this.redirect(revisions, before, after, moves);
    if (!listed) {
      this.lastClear.set(file, old);
      return book;
    }
    this.lastClear.delete(file);
    const known = [...moves].filter(([from]) => before.choiceOf(from) !== undefined).map(([, to]) => to);
    this.addNew(file, after, new Set(known), listed);
    return reviseEntries(book, revisions);
  }

  private read(text: string): Start[] {
    if (this.lastRead?.text !== text) this.lastRead = { text, starts: startsWhileTyping(text) };
    return this.lastRead.starts;
  }

  /** Returns an entry for each song that has one; or nothing, if no entry would be left or one could not name its song. */
  private redirect(
    revisions: Revision[],
    before: Choices,
    after: Choices,
    moves: Map<number, number>,
  ): Map<number, Revision> | undefined {
    const listed = new Map<number, Revision>();
    let newest = this.newest;
    for (const revision of revisions) {
      const entry = revision.entry ?? {};
      const from = before.chosenBy(asText(entry.tune));
      const to = moves.get(from);
      if (from < 0) continue;
      const isNewest = entry.tune === this.newest?.tune && JSON.stringify(entry) === JSON.stringify(this.newest);
      // A half-typed title must not stay behind in the book.
      if (to === undefined || (isNewest && after.choiceOf(to) === undefined)) {
        this.dropped.set(`${entry.file} ${before.songs[from]?.title}`, entry);
        revision.entry = undefined;
        continue;
      }
      const tune = after.chosenBy(asText(entry.tune)) === to ? entry.tune : after.choiceOf(to);
      if (tune === undefined) return undefined;
      revision.entry = { ...entry, tune };
      if (isNewest) newest = revision.entry;
      listed.set(to, revision);
    }
    if (listed.size === 0) return undefined;
    this.newest = newest;
    return listed;
  }

  /** Each goes after the song that is over it in the file, or else before the first. */
  private addNew(file: string, choices: Choices, known: Set<number>, listed: Map<number, Revision>): void {
    let place = listed.get(Math.min(...listed.keys()))?.before;
    for (const [index, { title }] of choices.songs.entries()) {
      place = listed.get(index)?.after ?? place;
      const tune = known.has(index) ? undefined : choices.choiceOf(index);
      if (tune === undefined) continue;
      const earlier = title ? this.dropped.get(`${file} ${title}`) : undefined;
      this.newest = { file, tune };
      place?.push({ ...earlier, file, tune });
      this.dropped.delete(`${file} ${title}`);
    }
  }
}
