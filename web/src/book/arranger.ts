/** The chosen row of the song list, and all that can be done to it. */

import type { Studio } from "../studio.ts";
import { TomlDocument } from "../toml/document.ts";
import type { Value } from "../toml/values.ts";
import type { Position } from "./entries.ts";
import * as entries from "./entries.ts";
import { type Row, tuneChoices } from "./rows.ts";

type Change = (book: TomlDocument, at: Position) => [TomlDocument, Position];

const MOST_UNDONE = 50;

function isSameRow(row: Row, other: Pick<Row, "at" | "member"> | undefined): boolean {
  return row.at.list === other?.at.list && row.at.index === other.at.index && row.member === other.member;
}

function isSharing(row: Row): boolean {
  return row.kind === "song" && row.siblings.length > 1;
}

export class Arranger {
  private choice: Pick<Row, "at" | "member"> | undefined;
  private turn: Promise<unknown> = Promise.resolve();
  private readonly watchers: (() => void)[] = [];
  private history: { before: string; after: string; at: Position }[] = [];
  rows: Row[] = [];

  constructor(private readonly studio: Studio) {
    studio.on(["replaced"], () => this.choose(undefined));
    studio.on(["files", "set"], () => {
      if (this.rows === studio.rows()) return;
      this.rows = studio.rows();
      this.tell();
    });
  }

  get chosen(): Row | undefined {
    return this.rows.find((row) => isSameRow(row, this.choice));
  }

  onChange(watcher: () => void): void {
    this.watchers.push(watcher);
  }

  private tell(): void {
    for (const watcher of this.watchers) watcher();
  }

  choose(row: Row | undefined): void {
    this.choice = row;
    this.tell();
  }

  /** Gives the row an entry of its own, if it shares one with other songs. The rows stay as many as they were. */
  private async separate(number: number): Promise<void> {
    const row = this.rows[number];
    if (!row || !isSharing(row)) return;
    const files = new Set(row.siblings.map((song) => song.file));
    const texts = new Map(
      await Promise.all([...files].map(async (file) => [file, await this.studio.text(file)] as const)),
    );
    const songs = tuneChoices(row.siblings, (file) => texts.get(file)?.split("\n") ?? []);
    const chosen = this.rows.findIndex((own) => isSameRow(own, this.choice));
    this.studio.changeManifest((book) => entries.splitEntry(book, row.at, songs));
    this.choose(this.rows[chosen]);
    await this.studio.settled();
  }

  /** Keys may be pressed faster than entries are separated. */
  private inTurn(work: (number: number) => Promise<void>): Promise<void> {
    const done = this.turn.then(() => work(this.rows.findIndex((row) => isSameRow(row, this.choice))));
    this.turn = done.catch(() => {});
    return done;
  }

  private async apply(number: number, change: Change): Promise<void> {
    await this.separate(number);
    const row = this.rows[number];
    if (!row) return;
    this.studio.changeManifest((book) => {
      const [changed, at] = change(book, row.at);
      this.history = [...this.history.slice(-MOST_UNDONE), { before: book.text, after: changed.text, at: row.at }];
      this.choice = { at, member: 0 };
      return changed;
    });
  }

  /** Takes the last change back, unless `book.toml` has since been changed in another way. */
  undo(): void {
    const last = this.history.pop();
    if (!last || last.after !== this.studio.manifest?.text) return;
    this.choice = { at: last.at, member: 0 };
    this.studio.changeManifest(() => new TomlDocument(last.before));
  }

  private change(change: Change): Promise<void> {
    return this.inTurn((number) => this.apply(number, change));
  }

  setKey(key: string, value: Value | undefined): Promise<void> {
    return this.change((book, at) =>
      at.index < 0
        ? [book.set([...entries.sectionPath(at.list), key], value), at]
        : [entries.setEntryKey(book, at, key, value), at],
    );
  }

  remove(): Promise<void> {
    return this.change((book, at) => {
      if (at.index < 0) return [entries.removeSection(book, at.list), entries.endOf(book, at.list - 1)];
      const isLast = at.index + 1 === entries.endOf(book, at.list).index;
      return [entries.removeEntry(book, at), isLast ? { ...at, index: at.index - 1 } : at];
    });
  }

  startSection(title: string): Promise<void> {
    return this.change((book, at) => [entries.startSection(book, at, title), { list: at.list + 1, index: -1 }]);
  }

  /** Before the chosen row; under it, if that is a section's heading. */
  addProse(title: string): Promise<void> {
    return this.change((book, { list, index }) => {
      const at = { list, index: Math.max(index, 0) };
      return [entries.insertEntries(book, at, [{ title, text: "" }]), at];
    });
  }

  step(by: -1 | 1): Promise<void> {
    return this.inTurn((number) => {
      if (this.rows[number]?.kind !== "section") return this.moveRow(number, number + by);
      return this.apply(number, (book, at) => {
        const list = at.list + by;
        if (list < 1 || list >= entries.listCount(book)) return [book, at];
        return [entries.swapSections(book, Math.min(list, at.list)), { ...at, list }];
      });
    });
  }

  /** The chosen row takes the place of another. */
  moveTo(target: number): Promise<void> {
    return this.inTurn((number) => this.moveRow(number, target));
  }

  private async moveRow(number: number, target: number): Promise<void> {
    if (target === number || !this.rows[target]) return;
    if (!["", "none"].includes(this.studio.getSetting("book.sort"))) {
      throw new Error("the book sorts its songs; under Book, set Order to “As in the list”");
    }
    await this.separate(target);
    await this.apply(number, (book, from) => {
      const other = this.rows[target]?.at ?? from;
      const isDown = target > number;
      let to = other;
      if (isDown && other.list !== from.list) to = { ...other, index: other.index + 1 };
      if (!isDown && other.index < 0) to = entries.endOf(book, other.list - 1);
      return [entries.moveEntry(book, from, to), to];
    });
  }
}
