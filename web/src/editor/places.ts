/** From the engine's lines and columns to the editor's offsets. */

import type { Text } from "@codemirror/state";

export interface Span {
  from: number;
  to: number;
}

/** A word on a page, with the text on either side of it in its row. */
export interface Quote {
  before: string;
  word: string;
  after: string;
}

export interface Place {
  file: string;
  line: number;
  /** In characters from 1: the first, and the one after the last. */
  columns?: [number, number] | undefined;
  quote?: Quote | undefined;
  /** What was clicked, as the engine's SVG names it. */
  role?: string | undefined;
}

/** A word is looked for in so many UTF-16 units after its place. */
const REACH = 20_000;
/** So many letters on either side tell a word from its repetitions. Rows of a page and of a source end differently. */
const CONTEXTS: [before: number, after: number][] = [
  [16, 16],
  [0, 16],
  [16, 0],
  [4, 4],
  [0, 4],
  [4, 0],
  [0, 0],
];
/** Chords, tags, entities and the names of fields are passed over. */
const LETTER = /\[[^\]\n]{0,20}\]|<[^>\n]*>|&\w+;|^[A-Za-z]:|([\p{L}\p{N}])/gmu;

export function letters(text: string): string {
  return text.replace(/[^\p{L}\p{N}]/gu, "");
}

export function spanOf(text: Text, line: number, columns: [number, number] | undefined): Span {
  const row = text.line(Math.max(1, Math.min(line, text.lines)));
  if (!columns) return { from: row.from, to: row.to };
  const characters = [...row.text];
  const offset = (column: number): number => row.from + characters.slice(0, Math.max(column - 1, 0)).join("").length;
  return { from: offset(columns[0]), to: offset(columns[1]) };
}

/** The page knows the line or the staff that a word belongs to, and the word is found by its letters from there. */
export function findQuote(text: Text, start: number, quote: Quote): Span | undefined {
  const offsets: number[] = [];
  let source = "";
  for (const { 1: letter = "", index } of text.sliceString(start, start + REACH).matchAll(LETTER)) {
    source += letter;
    for (let unit = 0; unit < letter.length; unit++) offsets.push(start + index + unit);
  }
  const word = letters(quote.word);
  for (const [before, after] of word ? CONTEXTS : []) {
    const lead = before === 0 ? "" : letters(quote.before).slice(-before);
    const found = source.indexOf(lead + word + letters(quote.after).slice(0, after));
    const from = offsets[found + lead.length];
    const last = offsets[found + lead.length + word.length - 1];
    if (found >= 0 && from !== undefined && last !== undefined) return { from, to: last + 1 };
  }
  return undefined;
}
