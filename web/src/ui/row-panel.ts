/** The controls for the chosen song, section or prose. */

import type { Arranger } from "../book/arranger.ts";
import { CAPOS, keysLike } from "../book/choices.ts";
import { sectionPath } from "../book/entries.ts";
import type { Row } from "../book/rows.ts";
import type { Studio } from "../studio.ts";
import { asText, numberOrText, type Value } from "../toml/values.ts";
import { attempt, confirm, notify } from "./dialogs.ts";
import { button, byId, fill, labelled, make, offer, say } from "./dom.ts";

export type Field = "title" | "words" | "note";

const PROSE_HELP = "Leader: Peace be with you.\n**All: And also with you.**";

/** `1, 3-4, c` is [1, 3, 4, "c"]. */
function verseList(text: string): Value[] | undefined {
  const expand = (name: string): Value[] => {
    const [, first, last] = /^(\d\d?)[-–](\d\d?)$/.exec(name)?.map(Number) ?? [];
    if (!first || !last || last < first) return [numberOrText(name)];
    return Array.from({ length: last - first + 1 }, (_, step) => first + step);
  };
  const verses = text
    .split(/[\s,;&]+|\band\b/)
    .filter(Boolean)
    .flatMap(expand);
  return verses.length > 0 ? verses : undefined;
}

export class RowPanel {
  private readonly form = byId("row-panel");
  private readonly key = make("select");
  private readonly capo = make("select");
  private readonly verses = make("input", {
    placeholder: "All",
    title: "Such as 1, 3-4. The chorus comes along; b is the bridge.",
  });
  private readonly note = make("input", { placeholder: "Printed over the song" });
  private readonly title = make("input");
  private readonly words = make("textarea", { rows: 9, placeholder: PROSE_HELP });
  private readonly newSection = button("New section", () => this.add(() => this.arranger.startSection("New section")));
  private readonly remark = make("p", { className: "hint" });
  private readonly forSongs = make(
    "div",
    { className: "trio" },
    labelled("Key", this.key),
    labelled("Capo", this.capo),
    labelled("Verses", this.verses),
    labelled("Note", this.note),
  );
  private readonly forProse = make("div", {}, labelled("Heading", this.title), labelled("Words", this.words));

  constructor(
    private readonly studio: Studio,
    private readonly arranger: Arranger,
    private readonly onRemoved: () => void,
  ) {
    const set = (key: string, value: Value | undefined): void => void attempt(() => arranger.setKey(key, value));
    this.key.onchange = () => set("key", this.key.value || undefined);
    this.capo.onchange = () => set("capo", this.capo.value ? numberOrText(this.capo.value) : undefined);
    this.verses.oninput = () => set("verses", verseList(this.verses.value));
    this.note.oninput = () => set("note", this.note.value || undefined);
    this.title.oninput = () => set("title", this.title.value);
    this.words.oninput = () => set("text", this.words.value);
    const step = (label: string, ariaLabel: string, by: -1 | 1): HTMLElement =>
      Object.assign(
        button(label, () => void attempt(() => arranger.step(by))),
        { ariaLabel, title: ariaLabel },
      );
    const addProse = button("Add words", () => this.add(() => arranger.addProse("Reading")));
    this.newSection.title = "Start a section at this song";
    addProse.title = "Put a reading, a prayer or other words before this song";
    const remove = button("Remove", () => this.remove());
    const buttons = [step("↑", "Move up", -1), step("↓", "Move down", 1), this.newSection, addProse, remove];
    this.form.append(this.forSongs, this.remark, this.forProse, make("div", { className: "buttons" }, ...buttons));
    this.form.onsubmit = (event) => event.preventDefault();
    arranger.onChange(() => this.show(arranger.chosen));
  }

  /** Its heading is the first thing to type. */
  private add(work: () => Promise<void>): void {
    void attempt(async () => {
      await work();
      this.title.focus();
      this.title.select();
    });
  }

  edit(field: Field): void {
    this[field].focus();
  }

  private value(row: Row, key: string): string {
    return asText(
      row.kind === "section" ? this.studio.manifest?.get([...sectionPath(row.at.list), key]) : row.entry[key],
    );
  }

  /** A song's file stays in the project, but words that were typed here would be lost. */
  remove(): void {
    void attempt(async () => {
      const row = this.arranger.chosen;
      const losesWords = row && this.value(row, "text").trim() !== "";
      if (losesWords && !(await confirm("Remove these words?", `“${row.title}” will be gone.`, "Remove"))) return;
      await this.arranger.remove();
      byId("song-list").focus();
      if (row?.song && row.kind !== "section") notify(`“${row.title}” is now under “Not in the list”.`);
      this.onRemoved();
    });
  }

  private show(row: Row | undefined): void {
    this.form.hidden = !row;
    if (!row) return;
    const isMusic = row.kind === "song" || row.kind === "set";
    this.forSongs.hidden = !isMusic;
    this.forProse.hidden = isMusic;
    this.newSection.disabled = row.kind === "section";
    offer(this.key, keysLike(row.song?.key ?? ""), this.value(row, "key"));
    const hasNoKey = row.song && !row.song.key && row.entry.key && !this.studio.isBusy;
    say(this.remark, isMusic && hasNoKey ? "This song has no chords or notes to move." : "");
    offer(this.capo, CAPOS, this.value(row, "capo"));
    fill(this.verses, this.value(row, "verses").replaceAll(",", ", "));
    fill(this.note, this.value(row, "note"));
    fill(this.title, this.value(row, "title"));
    fill(this.words, this.value(row, "text"));
  }
}
