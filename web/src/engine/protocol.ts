/** What the page and its worker say to each other. */

export interface Message {
  severity: "error" | "warning" | "note";
  code: string;
  file: string | null;
  line: number | null;
  /** The first column to underline and the one after the last, counted in characters from 1. */
  span: [number, number] | null;
  text: string;
  remedy: string;
  /** An error that the rest of the book is made in spite of. */
  leavesSongOut: boolean;
}

export interface Song {
  title: string;
  number: string | null;
  key: string | null;
  page: number;
  file: string;
  line: number;
  /** Which list of `book.toml` names it, and where in that list. */
  entry: [number, number];
}

export interface Outcome {
  /** Null after an error; the pages are then still those of the last good book. */
  book: { pages: number; songs: Song[] } | null;
  messages: Message[];
}

/** A file without content is removed. */
export type Change = [name: string, content: Uint8Array | undefined];

export interface Calls {
  typeset(changes: Change[], input: string, edition: string | undefined): Outcome;
  /** Sets these files as a folder, apart from the book, to learn what they hold. */
  survey(files: Change[]): Outcome;
  svg(page: number): string | undefined;
  pdf(): Uint8Array;
  decode(bytes: Uint8Array, encoding: string, language: string): string;
}

export interface Request {
  name: keyof Calls;
  values: unknown[];
}

export interface Progress {
  work: "loading" | "setting";
  share: number;
}

export type Reply =
  | { kind: "alive"; lock: string }
  | { kind: "progress"; progress: Progress }
  | { kind: "result"; value: unknown }
  | { kind: "refusal"; reason: string }
  | { kind: "death"; reason: string };
