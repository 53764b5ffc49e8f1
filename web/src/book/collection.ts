/** The songs of a file that has several, and how an entry's `tune` chooses one. Asking the engine at each keystroke would be too slow. */

export interface Name {
  /** An ABC tune's `X:`. */
  number: number | undefined;
  title: string;
}

export interface Start extends Name {
  line: number;
  /** A song that is typed above a file's first shares that one's titles until it is parted from it. */
  lastTitle: string;
}

export type Choice = string | number;

const NEW_SONG = /^\s*\{\s*(ns|new_song)\s*\}/im;
const SONG_TITLE = /^\s*\{\s*t(?:itle)?[: ]([^}]*)/im;
const LAST_SONG_TITLE = /^.*\{\s*t(?:itle)?[: ]([^}]*)/i;
const TUNE_TITLE = /^T:([^%]*)/;
const START_WITHIN_A_LINE = /(X: *\d+ *\nT:|\{ *(?:ns|new_song) *\} *$)(?<=^[^%#\n]+\1)/gim;

export function tuneNumber(line: string): number | undefined {
  const digits = /^X:\s*(\d+)/.exec(line)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

export function startsIn(text: string): Start[] {
  const isChordPro = NEW_SONG.test(text) || SONG_TITLE.test(text);
  const starts: Start[] = [];
  for (const [index, own] of text.split("\n").entries()) {
    const opens = isChordPro ? index === 0 || NEW_SONG.test(own) : own.startsWith("X:");
    if (opens) starts.push({ line: index + 1, number: tuneNumber(own), title: "", lastTitle: "" });
    const last = starts.at(-1);
    if (last?.title === "") last.title = (isChordPro ? SONG_TITLE : TUNE_TITLE).exec(own)?.[1]?.trim() ?? "";
    if (last && isChordPro) last.lastTitle = LAST_SONG_TITLE.exec(own)?.[1] ?? last.lastTitle;
  }
  return starts;
}

/** What is typed in front of a song's first line hides the song until Enter is pressed; this is as if it had been. */
export function startsWhileTyping(text: string): Start[] {
  return startsIn(text.replace(START_WITHIN_A_LINE, "\n$&"));
}

/** How entries and the songs of one file lead to each other. */
export class Choices {
  /** By number and by title in small letters, the index of the first song that has it. */
  private readonly firsts = new Map<Choice, number>();

  constructor(readonly songs: Name[]) {
    for (const [index, { number, title }] of [...songs.entries()].reverse()) {
      if (number !== undefined) this.firsts.set(number, index);
      this.firsts.set(title.toLowerCase(), index);
    }
  }

  /** The index of the song that the engine takes; or -1. */
  chosenBy(choice: Choice): number {
    return this.firsts.get(Number(choice)) ?? this.firsts.get(String(choice).toLowerCase()) ?? -1;
  }

  /** Nothing, if an earlier song has both its number and its title. */
  choiceOf(index: number): Choice | undefined {
    const own = [this.songs[index]?.number, this.songs[index]?.title || undefined];
    return own.find((choice) => choice !== undefined && this.chosenBy(choice) === index);
  }
}
