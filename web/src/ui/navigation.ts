/** Keeps the list, the text and the pages on the same song. */

import type { Arranger } from "../book/arranger.ts";
import { entryLine, sectionPath } from "../book/entries.ts";
import { fileOf, type Row, rowAt } from "../book/rows.ts";
import type { Editor } from "../editor/editor.ts";
import { letters, type Place, type Quote } from "../editor/places.ts";
import { MANIFEST } from "../project/files.ts";
import type { Studio } from "../studio.ts";
import { asText, type Value } from "../toml/values.ts";
import { attempt } from "./dialogs.ts";
import { Pages } from "./pages.ts";
import { type Field, RowPanel } from "./row-panel.ts";
import { showView } from "./views.ts";

export class Navigation {
  readonly panel: RowPanel;
  private readonly pages: Pages;
  private lastSeen: { title: string; page: number } | undefined;
  private pageBeforeChange: number | undefined;

  constructor(
    private readonly studio: Studio,
    private readonly arranger: Arranger,
    private readonly editor: Editor,
  ) {
    this.pages = new Pages(studio, (place) => this.point(place));
    this.panel = new RowPanel(studio, arranger, () => void this.showOnceSet((row) => row === arranger.chosen));
    arranger.onChange(() => this.followChosen());
    studio.on(["busy"], () => {
      this.pageBeforeChange = arranger.chosen?.song?.page;
    });
    studio.on(["set"], () => this.followTyping());
    studio.on(["replaced"], () => void this.showOnceSet((row) => row.kind === "song"));
  }

  private placeOf(row: Row): Place {
    const file = fileOf(row);
    if (file) return { file, line: row.song?.line ?? 1 };
    return { file: MANIFEST, line: this.studio.manifest ? entryLine(this.studio.manifest, row.at) : 1 };
  }

  /** `row` is the chosen one. */
  private async open(row: Row, takesFocus: boolean): Promise<void> {
    let current: Row | undefined = row;
    if (row.song && this.studio.isAhead(row.song.file)) {
      await this.studio.settled();
      current = this.arranger.chosen;
    }
    if (current) await this.editor.open(this.placeOf(current), takesFocus);
  }

  edit(place: Place): void {
    showView("source");
    void attempt(() => this.editor.open(place, true));
  }

  editRow(row: Row): void {
    if (fileOf(row)) {
      showView("source");
      void attempt(() => this.open(row, true));
      return;
    }
    this.editField("words");
  }

  private editField(field: Field): void {
    showView("songs");
    this.panel.edit(field);
  }

  show(row: Row): void {
    // Prose has no page of its own on record, and stands by the next song or the last.
    const { rows } = this.arranger;
    const near = rows.slice(rows.indexOf(row)).find((own) => own.song) ?? rows.findLast((own) => own.song);
    this.pages.turnTo(row.kind === "prose" ? near?.song?.page : row.song?.page);
    void attempt(() => this.open(row, false));
  }

  async showOnceSet(isWanted: (row: Row) => boolean): Promise<void> {
    await this.studio.settled();
    const row = this.arranger.rows.find(isWanted);
    if (!row) return;
    this.arranger.choose(row);
    this.show(row);
  }

  /** To the text, and to the pages of its song. */
  goTo(place: Place): void {
    const row = rowAt(this.arranger.rows, place.file, place.line);
    if (row) this.arranger.choose(row);
    this.pages.turnTo(row?.song?.page);
    this.edit(place);
  }

  private point(place: Place): void {
    const row = rowAt(this.arranger.rows, place.file, place.line);
    if (row && this.pointAtAddition(row, place)) return;
    const quoted = place.quote && (place.file === MANIFEST || !row?.song) ? this.rowQuoted(place.quote) : undefined;
    this.arranger.choose(quoted ?? row ?? this.arranger.chosen);
    if (quoted?.kind === "song" || quoted?.kind === "set") this.show(quoted);
    else if (quoted) this.editRow(quoted);
    else if (place.file !== MANIFEST) this.edit(place);
  }

  /** What the book adds over a song has the place of the song's first line. Returns whether it was that. */
  private pointAtAddition(row: Row, { file, line, role, quote }: Place): boolean {
    if (!quote || !row.siblings.some((song) => song.file === file && song.line === line)) return false;
    const printed = letters(quote.before + quote.word + quote.after);
    const has = (value: Value | undefined): boolean => printed !== "" && letters(asText(value)).includes(printed);
    const section = this.arranger.rows.find((own) => own.kind === "section" && own.at.list === row.at.list);
    const additions: Record<string, [Row | undefined, Field, Value | undefined]> = {
      heading: [section, "title", section?.title],
      text: [section, "words", section && this.studio.manifest?.get([...sectionPath(row.at.list), "text"])],
      comment_italic: [row, "note", row.entry.note],
    };
    const [owner, field, value] = additions[role ?? ""] ?? [];
    if (!field || !has(value)) return false;
    this.arranger.choose(owner);
    this.editField(field);
    return true;
  }

  /** The prose or section that has a row of print, or the song that a row of the contents names. */
  private rowQuoted({ before, word, after }: Quote): Row | undefined {
    const printed = letters(before + word + after);
    const bare = (text: string): string => letters(text).replace(/^\d+|\d+$/g, "");
    const has = (row: Row): boolean =>
      row.kind === "prose" || row.kind === "section"
        ? letters(row.title + asText(row.entry.text)).includes(printed)
        : bare(row.title) === bare(printed);
    return bare(printed) ? this.arranger.rows.find(has) : undefined;
  }

  /** The song that is typed in becomes the chosen one, if it is in the book. */
  private followTyping(): void {
    const { chosen, rows } = this.arranger;
    const cursor = this.studio.isBusy ? undefined : this.editor.cursor();
    const row = cursor && rowAt(chosen ? [chosen, ...rows] : rows, cursor.file, cursor.line);
    const own = row?.kind === "set" ? row.siblings : [row?.song];
    if (!cursor || !row?.song || !own.some((song) => song && song.line >= cursor.tuneLine)) return;
    if (row !== chosen) this.arranger.choose(row);
    const before = this.pageBeforeChange;
    if (before && before !== row.song.page) this.pages.follow(before, row.song.page);
  }

  /** A change that moves the chosen song to another page takes the view along. */
  private followChosen(): void {
    const song = this.arranger.chosen?.song;
    const last = this.lastSeen;
    if (song && last?.title === song.title && last.page !== song.page) this.pages.follow(last.page, song.page);
    this.lastSeen = song;
  }
}
