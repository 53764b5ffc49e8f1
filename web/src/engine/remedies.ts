/** The engine's remedies that speak of the command line, as they are on the page. */

import type { Message } from "./protocol.ts";

const REPLACEMENTS: [RegExp, string][] = [
  [/^install a font .*/, "add a font file that has it, such as one of the Noto fonts"],
  [/--paper half-letter gives letter( sheets)?/, "for letter sheets, set Paper to Half letter"],
  [/--paper a5 gives A4 sheets/, "for A4 sheets, set Paper to A5"],
  [/add --set source.encoding=NAME/, "set source.encoding under [settings] in book.toml"],
  [/, or widen it with --root/, ""],
  [/with --set/, "under [settings] in book.toml"],
  [/--columns/, "page.columns in book.toml"],
  [/^name song files, .*/, "add files or a folder, or paste a song"],
];

export function remedyOf(message: Message): string {
  return REPLACEMENTS.reduce((remedy, [pattern, own]) => remedy.replace(pattern, own), message.remedy);
}
