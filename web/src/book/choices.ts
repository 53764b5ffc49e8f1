/** What the controls offer. An empty value leaves the setting to the style. */

type Choices = readonly (readonly [value: string, label: string])[];

export const STYLES: Choices = [
  ["", "Songbook"],
  ["gig", "Gig sheets, in large type"],
  ["hymnal", "Hymnal"],
  ["service", "Order of service"],
  ["tunebook", "Tunebook, with full pages"],
  ["large-print", "Large print"],
  ["chordii", "Classic ChordPro"],
];

export const PAPERS: Choices = [
  ["", "As the style has it"],
  ["a4", "A4"],
  ["a5", "A5"],
  ["letter", "Letter"],
  ["half-letter", "Half letter"],
  ["legal", "Legal"],
  ["a3", "A3"],
  ["b5", "B5"],
];

export const INSTRUMENTS: Choices = [
  ["", "Guitar"],
  ["ukulele", "Ukulele"],
  ["baritone-ukulele", "Baritone ukulele"],
  ["mandolin", "Mandolin"],
  ["banjo", "Banjo"],
  ["keyboard", "Keyboard"],
];

export const DIAGRAMS: Choices = [
  ["", "As the style has it"],
  ["bottom", "At the foot"],
  ["top", "At the top"],
  ["side", "At the side"],
  ["end", "At the end"],
  ["none", "None"],
];

export const TABLATURES: Choices = [
  ["", "None"],
  ["whistle", "Whistle in D"],
  ["whistle-c", "Whistle in C"],
  ["mandolin", "Mandolin"],
  ["tenor-banjo", "Tenor banjo"],
  ["guitar", "Guitar"],
  ["ukulele", "Ukulele"],
  ["fiddle", "Fiddle fingers"],
  ["names", "Note names"],
];

export const ORDERS: Choices = [
  ["", "As in the list"],
  ["title", "By title"],
  ["number", "By number"],
];

/** How many places a song may move. */
export const GAPS: Choices = [
  ["", "As the style has it"],
  ["0", "Keep the order"],
  ["12", "Move songs to fill them"],
];

export const NUMBERINGS: Choices = [
  ["", "As the style has it"],
  ["running", "1, 2, 3…"],
  ["song", "The songs’ own"],
  ["none", "None"],
];

export const INDEXES: Choices = [
  ["titles", "Titles"],
  ["first-lines", "First lines"],
  ["authors", "Authors"],
  ["themes", "Themes"],
  ["scripture", "Scripture"],
  ["tunes", "Hymn tunes"],
  ["metres", "Metres"],
  ["keys", "Keys"],
  ["rhythms", "Rhythms"],
  ["incipits", "Incipits (first bars)"],
  ["crib", "Crib sheet"],
];

const HIGHEST_CAPO = 11;

export const CAPOS: Choices = [
  ["", "As written"],
  ["auto", "Easiest"],
  ["0", "None"],
  ...Array.from({ length: HIGHEST_CAPO }, (_, below) => [String(below + 1), `Fret ${below + 1}`] as const),
];

const MAJOR_TONICS = ["C", "Db", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B"];
const MINOR_TONICS = ["C", "C#", "D", "Eb", "E", "F", "F#", "G", "G#", "A", "Bb", "B"];

export function withSigns(key: string): string {
  return key.replace(/^([A-G])b/, "$1♭").replace("#", "♯");
}

/** A song keeps its mode, so the keys that it can move to have the same. */
export function keysLike(key: string): Choices {
  const mode = /^[A-G][#b♯♭]?(.*)/.exec(key)?.[1] ?? "";
  const tonics = /^\s*(m(?!aj|ix)|dor|phr|aeo)/i.test(mode) ? MINOR_TONICS : MAJOR_TONICS;
  return [["", "As written"], ...tonics.map((tonic) => [tonic + mode, withSigns(tonic) + mode] as const)];
}
