/** A TOML array as items that take their comments with them when they move. */

import type { AST } from "toml-eslint-parser";
import { type Path, type Range, startsWith, TomlDocument } from "./document.ts";
import { isTable, type Value, writeValue } from "./values.ts";

export interface Item {
  value: Value;
  written: string;
  /** Comments on the lines over it. */
  above: string[];
  /** The comment at the end of its line, or nothing. */
  beside: string;
}

const INDENT = "    ";

export function newItem(value: Value): Item {
  return { value, written: writeValue(value), above: [], beside: "" };
}

/** `item` must be a table. Without a value, the key is removed. */
export function withKey(item: Item, key: string, value: Value | undefined): Item {
  const start = "item = ";
  const changed = new TomlDocument(start + item.written).set(["item", key], value);
  return { ...item, value: changed.get(["item"]) ?? {}, written: changed.text.slice(start.length) };
}

function written(comment: AST.Comment): string {
  return `#${comment.value}`;
}

/** The items, and the comments after the last. */
function readArray(toml: TomlDocument, array: AST.TOMLArray, values: Value[]): [Item[], string[]] {
  let from = array.range[0];
  const items = array.elements.map((element, index): Item => {
    const [start, end] = element.range;
    const above = toml.commentsIn([from, start]).map(written);
    from = Math.min(toml.lineEnd(end), array.elements[index + 1]?.range[0] ?? array.range[1]);
    const beside = toml.commentsIn([end, from]).map(written).join("");
    return { value: values[index] ?? {}, written: toml.text.slice(start, end), above, beside };
  });
  return [items, toml.commentsIn([from, array.range[1]]).map(written)];
}

function read(toml: TomlDocument, path: Path): [Item[], string[]] {
  const values = toml.get(path);
  if (!Array.isArray(values)) return [[], []];
  const array = toml.pair(path)?.value;
  return array?.type === "TOMLArray" ? readArray(toml, array, values) : [values.map(newItem), []];
}

export function readList(toml: TomlDocument, path: Path): Item[] {
  return read(toml, path)[0];
}

/** A list that was written as `[[tables]]` becomes an array; its comments stay where it stood. */
export function writeList(toml: TomlDocument, path: Path, items: Item[]): TomlDocument {
  const lines = items.flatMap((item) => [...item.above, `${item.written}, ${item.beside}`.trimEnd()]);
  const body = [...lines, ...read(toml, path)[1]].map((line) => `${INDENT}${line}\n`).join("");
  const tables = toml.tables.filter((table) => startsWith(table.resolvedKey, path));
  const bare = tables.length > 0 ? toml.splice(...tables.map((table) => toml.withoutLines(table.range))) : toml;
  return bare.setWritten(path, `[\n${body}]`);
}

/** Whole lines, from the comments over a `[[table]]` to the end of its last subtable. */
export function extentOf(toml: TomlDocument, path: Path): Range | undefined {
  const tables = toml.tables.filter((table) => startsWith(table.resolvedKey, path));
  const first = tables[0];
  const last = tables.at(-1);
  if (!first || !last || !isTable(toml.get(path))) return undefined;
  let start = toml.lineStart(first.range[0]);
  while (start > 0 && toml.text.startsWith("#", toml.lineStart(start - 1))) start = toml.lineStart(start - 1);
  return [start, toml.lineEnd(last.range[1])];
}
