/** The book's settings, some of which `book.toml` can give in two ways. */

import type { Path, TomlDocument } from "../toml/document.ts";
import { asText, isTable, type Value } from "../toml/values.ts";

/** The keys that may stand at the top of the file, outside `[settings]`. */
const SHORT_KEYS: ReadonlyMap<string, string> = new Map([
  ["style", "style"],
  ["book.title", "title"],
  ["book.subtitle", "subtitle"],
  ["book.language", "language"],
  ["book.numbering", "numbering"],
  ["book.sort", "sort"],
  ["book.indexes", "indexes"],
  ["book.set_list", "set_list"],
]);

/** The long form wins, as it does in the engine. */
function pathOf(book: TomlDocument, setting: string): Path {
  const long = ["settings", ...setting.split(".")];
  const short = SHORT_KEYS.get(setting);
  return short && !book.pair(long) ? [short] : long;
}

export function getSetting(book: TomlDocument, setting: string): string {
  return asText(book.get(pathOf(book, setting)));
}

export function setSetting(book: TomlDocument, setting: string, value: Value | undefined): TomlDocument {
  return book.set(pathOf(book, setting), value);
}

export function editionsOf(book: TomlDocument): string[] {
  return isTable(book.root.edition) ? Object.keys(book.root.edition) : [];
}

/** The command line knows only the fonts that are installed or named. */
export function addFallbackFonts(book: TomlDocument, files: string[]): TomlDocument {
  const known = getSetting(book, "fonts.fallback");
  const added = files.filter((file) => !known.includes(file));
  return added.length === 0 ? book : setSetting(book, "fonts.fallback", [known, ...added].filter(Boolean).join(", "));
}

export function removeFallbackFont(book: TomlDocument, file: string): TomlDocument {
  const known = getSetting(book, "fonts.fallback");
  const others = known.replace(`, ${file}`, "").replace(`${file}, `, "");
  return setSetting(book, "fonts.fallback", others === file ? undefined : others || undefined);
}
