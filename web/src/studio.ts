/** The open project and what the engine has made of it. The parts of the page watch it and ask it for changes. */

import { Follower } from "./book/following.ts";
import { type Row, rowsOf, type SongsByEntry, songsByEntry } from "./book/rows.ts";
import { editionsOf, getSetting } from "./book/settings.ts";
import type { Message, Outcome } from "./engine/protocol.ts";
import type { Typesetter } from "./engine/typesetter.ts";
import { reasonOf } from "./failure.ts";
import { asUtf8, encode, type Files, MANIFEST } from "./project/files.ts";
import { TomlDocument } from "./toml/document.ts";

type Topic =
  | "replaced" // Another book was opened.
  | "files"
  | "busy" // Setting has begun.
  | "set";

function parse(bytes: Uint8Array | undefined): TomlDocument | undefined {
  try {
    return new TomlDocument(new TextDecoder().decode(bytes).replaceAll("\r\n", "\n"));
  } catch {
    return undefined;
  }
}

function stopped(failure: unknown): Outcome {
  const message: Message = {
    severity: "error",
    code: "engine-stopped",
    file: null,
    line: null,
    span: null,
    text: `the typesetter stopped: ${reasonOf(failure)}`,
    remedy: "nothing is lost; it tries again after your next change",
    leavesSongOut: false,
  };
  return { book: null, messages: [message] };
}

export class Studio {
  files: Files = new Map();
  /** Missing while `book.toml` is malformed. */
  manifest: TomlDocument | undefined;
  edition: string | undefined;
  outcome: Outcome = { book: null, messages: [] };
  isBusy = false;
  /** Shows an outcome before it is told as `set`, and ends once the page that is being looked at has been painted. */
  showPages: () => Promise<void> = () => Promise.resolve();
  private songs: SongsByEntry = new Map();
  /** Those that the songs were found in. */
  private filesAsSet: Files = new Map();
  private follower = new Follower();
  private knownRows: Row[] | undefined;
  private setting: Promise<void> = Promise.resolve();
  private readonly watchers: [Topic, () => void][] = [];

  constructor(readonly typesetter: Typesetter) {}

  on(topics: Topic[], watcher: () => void): void {
    for (const topic of topics) this.watchers.push([topic, watcher]);
  }

  private tell(topic: Topic): void {
    for (const [own, watcher] of this.watchers) if (own === topic) watcher();
  }

  /** The same list until `book.toml` changes or the book is set again. */
  rows(): Row[] {
    this.knownRows ??= this.manifest ? rowsOf(this.manifest, this.songs) : [];
    return this.knownRows;
  }

  getSetting(name: string): string {
    return this.manifest ? getSetting(this.manifest, name) : "";
  }

  async text(path: string): Promise<string> {
    const bytes = this.files.get(path) ?? new Uint8Array();
    return (
      asUtf8(bytes) ??
      this.typesetter.decode(bytes, this.getSetting("source.encoding"), this.getSetting("book.language"))
    );
  }

  replace(files: Files): void {
    this.songs = new Map();
    this.follower = new Follower();
    this.knownRows = undefined;
    this.edition = undefined;
    this.outcome = { book: null, messages: [] };
    this.take(files);
    this.tell("replaced");
    this.tell("files");
  }

  /** A file without content is removed. */
  put(changes: Iterable<readonly [string, Uint8Array | undefined]>): void {
    const files = new Map(this.files);
    for (const [path, bytes] of changes) {
      if (bytes) files.set(path, bytes);
      else files.delete(path);
    }
    this.take(files);
    this.tell("files");
  }

  /** `bytes` are those of `text`. The entries that choose songs of the file follow them. */
  edit(path: string, oldText: string, text: string, bytes: Uint8Array): void {
    const book = this.manifest && this.follower.follow(this.manifest, path, oldText, text);
    const changes: [string, Uint8Array][] = [[path, bytes]];
    if (book && book !== this.manifest) changes.push([MANIFEST, encode(book.text)]);
    this.put(changes);
  }

  /** Throws, and changes nothing, if `book.toml` is or would become malformed. */
  changeManifest(change: (book: TomlDocument) => TomlDocument): void {
    if (!this.manifest) throw new Error("book.toml has a mistake, which the messages name");
    this.put([[MANIFEST, encode(change(this.manifest).text)]]);
  }

  chooseEdition(edition: string | undefined): void {
    this.edition = edition;
    this.take(this.files);
  }

  /** Whether the lines of a file's songs may have moved since they were told. */
  isAhead(path: string): boolean {
    return this.isBusy && this.files.get(path) !== this.filesAsSet.get(path);
  }

  /** Waits until the pages show every change. */
  settled(): Promise<void> {
    return this.setting;
  }

  private take(files: Files): void {
    if (files.get(MANIFEST) !== this.files.get(MANIFEST)) {
      this.manifest = parse(files.get(MANIFEST));
      this.knownRows = undefined;
    }
    if (this.manifest && this.edition && !editionsOf(this.manifest).includes(this.edition)) this.edition = undefined;
    this.files = files;
    if (!this.isBusy) this.setting = this.typeset();
  }

  /** Changes that come meanwhile are taken together. */
  private async typeset(): Promise<void> {
    this.isBusy = true;
    this.tell("busy");
    while (this.isBusy) {
      const { files, edition, manifest } = this;
      this.outcome = await this.typesetter.typeset({ files, edition }).catch(stopped);
      const shown = this.showPages();
      // The list and the messages would hold the page up. A further change must not be.
      if (files === this.files) await shown;
      if (manifest && this.outcome.book) this.songs = songsByEntry(manifest, this.outcome.book.songs);
      this.filesAsSet = files;
      this.knownRows = undefined;
      this.isBusy = files !== this.files || edition !== this.edition;
      this.tell("set");
    }
  }
}
