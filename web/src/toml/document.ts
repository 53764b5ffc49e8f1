/** A TOML text that is changed by splices, so that its comments and its layout stay. */

import { type AST, getStaticTOMLValue, parseTOML } from "toml-eslint-parser";
import { isTable, type Table, type Value, writeKey, writeValue } from "./values.ts";

/** A number is a place in an array of tables. */
export type Path = (string | number)[];
export type Range = [start: number, end: number];
type Container = AST.TOMLTopLevelTable | AST.TOMLTable | AST.TOMLInlineTable;

interface Pair {
  path: Path;
  node: AST.TOMLKeyValue;
}

export function startsWith(path: Path, start: Path): boolean {
  return start.length <= path.length && start.every((part, index) => path[index] === part);
}

function keyOf(pair: AST.TOMLKeyValue): string[] {
  // The engine takes "page.paper" for page.paper.
  return pair.key.keys.flatMap((key) => (key.type === "TOMLBare" ? key.name : key.value).split("."));
}

function pairsOf(container: Container): AST.TOMLKeyValue[] {
  return [...container.body].filter((node) => node.type === "TOMLKeyValue");
}

export class TomlDocument {
  readonly root: Table;
  readonly tables: AST.TOMLTable[];
  private readonly program: AST.TOMLProgram;
  private readonly containers: { path: Path; node: Container }[] = [];
  private readonly pairs: Pair[] = [];

  /** Throws if the text is malformed. */
  constructor(readonly text: string) {
    this.program = parseTOML(text, { tomlVersion: "1.1" });
    this.root = getStaticTOMLValue(this.program) as Table;
    const [top] = this.program.body;
    this.tables = top.body.filter((node) => node.type === "TOMLTable");
    this.enter([], top);
    for (const table of this.tables) this.enter(table.resolvedKey, table);
  }

  private enter(path: Path, container: Container): void {
    this.containers.push({ path, node: container });
    for (const node of pairsOf(container)) {
      const own = [...path, ...keyOf(node)];
      this.pairs.push({ path: own, node });
      this.enterValue(own, node.value);
    }
  }

  private enterValue(path: Path, value: AST.TOMLContentNode): void {
    if (value.type === "TOMLInlineTable") this.enter(path, value);
    if (value.type !== "TOMLArray") return;
    for (const [index, element] of value.elements.entries()) this.enterValue([...path, index], element);
  }

  pair(path: Path): AST.TOMLKeyValue | undefined {
    return this.pairs.find((pair) => pair.path.length === path.length && startsWith(pair.path, path))?.node;
  }

  get(path: Path): Value | undefined {
    const written = this.pair(path);
    if (written) return getStaticTOMLValue(written.value) as Value;
    const step = (value: Value | undefined, part: string | number): Value | undefined => {
      if (Array.isArray(value)) return value[Number(part)];
      return isTable(value) ? value[part] : undefined;
    };
    return path.reduce(step, this.root);
  }

  commentsIn([start, end]: Range): AST.Comment[] {
    return this.program.comments.filter((comment) => start <= comment.range[0] && comment.range[1] <= end);
  }

  lineStart(offset: number): number {
    return offset === 0 ? 0 : this.text.lastIndexOf("\n", offset - 1) + 1;
  }

  lineEnd(offset: number): number {
    const end = this.text.indexOf("\n", offset);
    return end < 0 ? this.text.length : end;
  }

  /** The ranges must be in order. */
  splice(...edits: [Range, string][]): TomlDocument {
    const apply = (text: string, [[start, end], insert]: [Range, string]): string =>
      text.slice(0, start) + insert + text.slice(end);
    return new TomlDocument(edits.reduceRight(apply, this.text));
  }

  /** Adds tables at the end. */
  append(text: string): TomlDocument {
    return new TomlDocument(`${this.text.trimEnd()}\n\n${text}\n`);
  }

  /** Without a value, the key is removed. */
  set(path: Path, value: Value | undefined): TomlDocument {
    return value === undefined ? this.remove(path) : this.setWritten(path, writeValue(value));
  }

  setWritten(path: Path, written: string): TomlDocument {
    const pair = this.pair(path);
    if (pair) return this.splice([pair.value.range, written]);
    const around = this.containers.filter((container) => startsWith(path, container.path));
    const home = around.reduce((best, other) => (other.path.length > best.path.length ? other : best));
    const key = path.slice(home.path.length).map(String);
    const pairs = pairsOf(home.node);
    if (home.path.length === 0 && key.length > 1 && !pairs.some((pair) => keyOf(pair)[0] === key[0])) {
      return this.append(`[${writeKey(key.slice(0, 1))}]\n${writeKey(key.slice(1))} = ${written}`);
    }
    return this.insert(home.node, `${writeKey(key)} = ${written}`, written.includes("\n"));
  }

  /** A short line goes before the long lists, where it is seen. */
  private insert(container: Container, line: string, isLong: boolean): TomlDocument {
    const pairs = pairsOf(container);
    const at = (offset: number, text: string): TomlDocument => this.splice([[offset, offset], text]);
    if (container.type === "TOMLInlineTable") {
      const last = pairs.at(-1);
      return last ? at(last.range[1], `, ${line}`) : at(container.range[0] + 1, ` ${line} `);
    }
    const before = pairs.findLast((pair) => isLong || pair.loc.start.line === pair.loc.end.line);
    const end = before?.range[1] ?? (container.type === "TOMLTable" ? container.key.range[1] : undefined);
    return end === undefined ? at(0, `${line}\n`) : at(this.lineEnd(end), `\n${line}`);
  }

  private remove(path: Path): TomlDocument {
    const pair = this.pair(path);
    if (!pair) return this;
    if (pair.parent.type !== "TOMLInlineTable") return this.splice(this.withoutLines(pair.range));
    const siblings = pair.parent.body;
    const index = siblings.indexOf(pair);
    const next = siblings[index + 1];
    const start = next ? pair.range[0] : (siblings[index - 1]?.range[1] ?? pair.range[0]);
    return this.splice([[start, next?.range[0] ?? pair.range[1]], ""]);
  }

  /** The edit that takes these lines out, but for their comments. */
  withoutLines([start, end]: Range): [Range, string] {
    const lines: Range = [this.lineStart(start), Math.min(this.lineEnd(end) + 1, this.text.length)];
    const comments = this.commentsIn(lines).map((comment) => `#${comment.value}\n`);
    return [lines, comments.join("")];
  }
}
