/** Highlighting. It only colours: what a text means is the engine's to say. */

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { simpleMode } from "@codemirror/legacy-modes/mode/simple-mode";
import { toml } from "@codemirror/legacy-modes/mode/toml";
import { xml } from "@codemirror/legacy-modes/mode/xml";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

// A rule with groups must match something in one after the first, or the mode throws.
const ABC_RULES = [
  { regex: /(%%[\w-]*)(\s.*)/, sol: true, token: ["keyword", "string"] },
  { regex: /%%.*/, sol: true, token: "keyword" },
  { regex: /%.*/, token: "comment" },
  { regex: /([wW+]:)([^%]+)/, sol: true, token: ["keyword", "content"] },
  { regex: /([A-Za-z]:)(?![|:])([^%]+)/, sol: true, token: ["keyword", "string"] },
  { regex: /[A-Za-z+]:(?![|:])/, sol: true, token: "keyword" },
  { regex: /\[[A-Za-z]:[^\]]*\]/, token: "keyword" },
  { regex: /"[^"]*"/, token: "atom" },
  { regex: /![^!\s|]+!|\{[^}]*\}|[~.]/, token: "meta" },
  { regex: /:*\[?\|[|\]:]*\d*|::|\[\d/, token: "operator" },
];

const CHORDPRO_RULES = [
  { regex: /#.*/, sol: true, token: "comment" },
  { regex: /\s*\{start_of_abc[^}]*\}/, sol: true, token: "keyword", next: "abc" },
  { regex: /(\s*\{[^\s:}]*:?)(.*)(\})/, sol: true, token: ["keyword", "string", "keyword"] },
  { regex: /\[[^\]]*\]/, token: "atom" },
  { regex: /<\/?\w[^>]*>|%\{[^}]*\}/, token: "meta" },
];

const LANGUAGES = {
  abc: StreamLanguage.define(simpleMode({ start: ABC_RULES })),
  chordpro: StreamLanguage.define(
    simpleMode({
      start: CHORDPRO_RULES,
      abc: [{ regex: /\s*\{end_of_abc\}/, sol: true, token: "keyword", next: "start" }, ...ABC_RULES],
    }),
  ),
  toml: StreamLanguage.define(toml),
  xml: StreamLanguage.define(xml),
};

const CLASSES = HighlightStyle.define([
  { tag: [tags.keyword, tags.tagName, tags.angleBracket, tags.propertyName], class: "token-name" },
  { tag: [tags.string, tags.number], class: "token-value" },
  { tag: tags.atom, class: "token-chord" },
  { tag: tags.operator, class: "token-bar" },
  { tag: [tags.meta, tags.attributeName], class: "token-mark" },
  { tag: tags.comment, class: "token-comment" },
]);

function languageOf(path: string, text: string): keyof typeof LANGUAGES {
  if (/\.toml$/i.test(path)) return "toml";
  if (/^\s*<[?s]/.test(text)) return "xml";
  return /\.(abc|abh|fmt)$/i.test(path) || /^\s*(%abc|X:\s*\d)/.test(text) ? "abc" : "chordpro";
}

export function highlighting(path: string, text: string): Extension {
  return [LANGUAGES[languageOf(path, text)], syntaxHighlighting(CLASSES)];
}
