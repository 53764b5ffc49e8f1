/** Takes in what the user drops, picks or pastes. */

import { endOf, insertEntries } from "../book/entries.ts";
import { addFallbackFonts } from "../book/settings.ts";
import type { Message } from "../engine/protocol.ts";
import { remedyOf } from "../engine/remedies.ts";
import { reasonOf } from "../failure.ts";
import { EMPTY_BOOK, EXAMPLE, isOnlyExampleSongs } from "../project/example.ts";
import * as project from "../project/files.ts";
import { type Files, MANIFEST } from "../project/files.ts";
import { placePictures } from "../project/placing.ts";
import { dropped, isUnwanted, type Offered } from "../project/reading.ts";
import { unpack } from "../project/zip.ts";
import type { Studio } from "../studio.ts";
import { ask, attempt, confirm, notify } from "./dialogs.ts";
import { byId, count, make, sentence } from "./dom.ts";
import { during } from "./status.ts";

/** A file that gave no song, and why. */
type Refusal = [path: string, reason: string];

const NOT_A_SONG = "It is no song, picture or font. To take words from a document, copy them and use “Paste a song”.";

async function read(offered: Offered[], refusals: Refusal[]): Promise<Files> {
  const files = new Map<string, Uint8Array>();
  for (const [path, file] of offered.filter(([own]) => !project.isHidden(own))) {
    try {
      if (isUnwanted(path, file.size)) {
        refusals.push([path, NOT_A_SONG]);
        continue;
      }
      const bytes = new Uint8Array(await file.arrayBuffer());
      const found: Files = /^[^/]*\.zip$/i.test(path) ? unpack(bytes) : new Map([[path, bytes]]);
      for (const [name, content] of found) files.set(name, content);
    } catch (failure) {
      refusals.push([path, `It cannot be read: ${reasonOf(failure)}.`]);
    }
  }
  return files;
}

function tell(title: string, refusals: Refusal[]): Promise<string> {
  const item = ([path, reason]: Refusal): HTMLElement => make("li", {}, make("b", {}, path), reason);
  const list = make("ul", { className: "refusals" }, ...refusals.map(item));
  return ask(title, [`${count(refusals.length, "file")} gave no song:`, list], ["OK"]);
}

function isSameContent(first: Uint8Array, second: Uint8Array): boolean {
  return first.length === second.length && first.every((byte, index) => byte === second[index]);
}

export class Intake {
  /** `onAdded` is told the first new song's file. */
  constructor(
    private readonly studio: Studio,
    private readonly onAdded: (file: string) => void,
  ) {}

  /** Asks, unless nothing would be lost. */
  async replaceBook(files: Files): Promise<void> {
    const own = this.studio.files;
    const isSpare = own === EXAMPLE || own === EMPTY_BOOK;
    const warning = "Its songs and settings will be gone from this browser. “Download project” keeps a copy.";
    if (isSpare || (await confirm("Replace the book that is open?", warning, "Replace it"))) this.studio.replace(files);
  }

  async take(offered: Offered[]): Promise<void> {
    const refusals: Refusal[] = [];
    const files = await during("Reading the files…", read(offered, refusals));
    const inner = project.withoutCommonFolder(files);
    if (inner.has(MANIFEST) && inner.size > 1) return this.replaceBook(inner);
    if (inner.has(MANIFEST)) return this.replaceBook(new Map([...this.studio.files, ...inner]));
    return this.add(files, refusals);
  }

  async paste(): Promise<void> {
    const placeholder = "Chords over words, ChordPro, ABC or any other format that Broadside reads";
    const area = make("textarea", { rows: 14, ariaLabel: "The song", placeholder, spellcheck: false });
    const answer = await ask("Paste a song", [area], ["Cancel", "Add it"]);
    if (answer !== "Add it" || !area.value.trim()) return;
    const bytes = project.encode(area.value);
    const path = project.unusedName(await this.nameFor(area.value), (name) => this.studio.files.has(name));
    await this.add(new Map([[path, bytes]]), []);
  }

  private async nameFor(text: string): Promise<string> {
    const isAbc = /^K:/m.test(text) && /^[XLM]:/m.test(text) && !text.includes("{start_of_abc");
    const untitled = "Pasted song";
    // The engine tells SongSelect from ChordPro only in a .txt, and passes over a .txt of bare words.
    const others = text.includes("CCLI") ? "txt" : "cho";
    const extension = text.trimStart().startsWith("<") ? "xml" : isAbc ? "abc" : others;
    const { book } = await this.studio.typesetter.survey(new Map([[`${untitled}.${extension}`, project.encode(text)]]));
    return `${project.fileName(book?.songs[0]?.title ?? "", untitled)}.${extension}`;
  }

  private async add(files: Files, refusals: Refusal[]): Promise<void> {
    const { book, messages } = await during("Reading the songs…", this.studio.typesetter.survey(files));
    const songs = new Set(book?.songs.map((song) => song.file));
    const kept = placePictures(this.sift(files, songs, messages, refusals), this.studio.outcome.messages);
    if (songs.size > 0 && !(await this.leaveExample())) return;
    if (!(await this.mayOverwrite(kept))) return;
    const { studio } = this;
    const listed = new Set(studio.rows().map((row) => row.song?.file ?? row.entry.file));
    const added = [...songs].filter((path) => !listed.has(path));
    const fonts = [...kept.keys()].filter(project.isFont);
    studio.put(kept);
    studio.changeManifest((old) =>
      addFallbackFonts(added.length > 0 ? insertEntries(old, endOf(old), added) : old, fonts),
    );
    if (added[0]) this.onAdded(added[0]);
    const newFiles = new Set(added);
    const newSongs = (book?.songs ?? []).filter((song) => newFiles.has(song.file));
    let news = kept.size > 0 ? `Added ${count(kept.size, "file")}` : "There were no files to add";
    if (songs.size > 0)
      news = added.length > 0 ? `Added ${count(newSongs.length, "song")}` : "The book already has these files";
    if (refusals.length > 0) await tell(songs.size > 0 ? news : "No song was added", refusals);
    else notify(`${news}.`);
  }

  /** The files worth keeping. A song with a mistake is kept, so that it can be mended. */
  private sift(files: Files, songs: Set<string>, messages: Message[], refusals: Refusal[]): Files {
    const byFile = Map.groupBy(messages, (message) => message.file);
    const isKept = ([path, bytes]: [string, Uint8Array]): boolean => {
      if (songs.has(path) || project.isFont(path) || project.isPicture(path) || project.isStyle(path)) return true;
      const message = byFile.get(path)?.at(-1);
      const line = message?.line ? `Line ${message.line}: ` : "";
      refusals.push([path, message ? `${line}${sentence(message.text)} ${sentence(remedyOf(message))}` : NOT_A_SONG]);
      return message !== undefined && !bytes.includes(0);
    };
    return new Map([...files].filter(isKept));
  }

  /** Nobody wants their songs at the end of the example, unless they have made it their own. */
  private async leaveExample(): Promise<boolean> {
    if (!isOnlyExampleSongs(this.studio.files)) return true;
    const fresh = "Start a new book";
    const answers = ["Cancel", "Add to the example", fresh];
    const answer =
      this.studio.files === EXAMPLE
        ? fresh
        : await ask("Start a new book?", ["A new book replaces the example, with your changes to it."], answers);
    if (answer === fresh) this.studio.replace(EMPTY_BOOK);
    return answers.indexOf(answer) > 0;
  }

  private async mayOverwrite(files: Files): Promise<boolean> {
    const differs = ([path, bytes]: [string, Uint8Array]): boolean =>
      !isSameContent(this.studio.files.get(path) ?? bytes, bytes);
    const clashes = [...files].filter(differs).map(([path]) => path);
    const others = clashes.length > 1 ? ` and ${count(clashes.length - 1, "other file")}` : "";
    const warning = `The book has its own ${clashes[0]}${others}, which may hold changes that you made here.`;
    return clashes.length === 0 || confirm("Replace files of the same name?", warning, "Replace");
  }

  /** The whole page takes files, also the editor, which would paste them. */
  watchDrops(): void {
    const target = byId("drop-target");
    const intercept = (event: DragEvent): DataTransfer | undefined => {
      if (!event.dataTransfer?.types.includes("Files")) return undefined;
      event.preventDefault();
      event.stopPropagation();
      target.hidden = event.type === "drop";
      return event.dataTransfer;
    };
    const drop = (event: DragEvent): void => {
      const transfer = intercept(event);
      if (transfer) void attempt(async () => this.take(await dropped(transfer)));
    };
    addEventListener("dragenter", intercept, { capture: true });
    addEventListener("dragover", intercept, { capture: true });
    addEventListener("drop", drop, { capture: true });
    target.ondragleave = () => target.toggleAttribute("hidden", true);
  }
}
