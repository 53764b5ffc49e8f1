/** Values as TOML writes them. */

export type Value = string | number | boolean | Value[] | Table;
export type Table = { [key: string]: Value | undefined };

export function isTable(value: Value | undefined): value is Table {
  return typeof value === "object" && !Array.isArray(value);
}

/** As the engine reads a setting: a list is its items with commas between. */
export function asText(value: Value | undefined): string {
  if (Array.isArray(value)) return value.map(asText).join(",");
  return value === undefined || isTable(value) ? "" : String(value);
}

function quoted(text: string): string {
  return JSON.stringify(text.toWellFormed()).replaceAll("\x7f", "\\u007f");
}

export function writeKey(path: string[]): string {
  return path.map((part) => (/^[\w-]+$/.test(part) ? part : quoted(part))).join(".");
}

export function writeValue(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(writeValue).join(", ")}]`;
  if (isTable(value)) {
    const pair = ([key, own]: [string, Value | undefined]): string[] =>
      own === undefined ? [] : [`${writeKey([key])} = ${writeValue(own)}`];
    return `{ ${Object.entries(value).flatMap(pair).join(", ")} }`;
  }
  if (typeof value !== "string") return String(value);
  const lines = value.split("\n").map((line) => quoted(line).slice(1, -1));
  return lines.length > 1 ? `"""\n${lines.join("\n")}"""` : quoted(value);
}

export function numberOrText(text: string): Value {
  return /^\d{1,9}$/.test(text) ? Number(text) : text;
}
