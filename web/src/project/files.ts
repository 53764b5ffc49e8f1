/** A project is files by their paths, with `book.toml` at the top. */

export type Files = ReadonlyMap<string, Uint8Array>;

export const MANIFEST = "book.toml";

const LONGEST_NAME = 80;

export function encode(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/** Nothing for a file in another encoding. */
export function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return text.includes("\0") ? undefined : text.replace(/\r*\n|\r/g, "\n");
  } catch {
    return undefined;
  }
}

/** Contents are never changed in place, so they are compared by identity. */
export function changesBetween(before: Files, after: Files): [string, Uint8Array | undefined][] {
  const names = new Set([...before.keys(), ...after.keys()]);
  return [...names].filter((name) => before.get(name) !== after.get(name)).map((name) => [name, after.get(name)]);
}

export function isFont(path: string): boolean {
  return /\.(ttf|otf|ttc|otc)$/i.test(path);
}

export function isPicture(path: string): boolean {
  return /\.(png|jpe?g|gif)$/i.test(path);
}

/** A stylesheet, or a header that tunes include. */
export function isStyle(path: string): boolean {
  return /\.(toml|abh|fmt)$/i.test(path);
}

export function isHidden(path: string): boolean {
  return path.split("/").some((part) => /^(\.|~\$|__MACOSX$|thumbs\.db$|desktop\.ini$)/i.test(part));
}

/** A name that every system allows. */
export function fileName(title: string, otherwise: string): string {
  const plain = title.replace(/[\p{Cc}<>:"/\\|?*]+/gu, " ").replace(/\s+/g, " ");
  return (
    [...plain]
      .slice(0, LONGEST_NAME)
      .join("")
      .replace(/^[. ]+|[. ]+$/g, "") || otherwise
  );
}

export function unusedName(path: string, isTaken: (path: string) => boolean): string {
  let name = path;
  for (let count = 2; isTaken(name); count++) name = path.replace(/(\.[^./]*)?$/, ` ${count}$1`);
  return name;
}

/** Without the folders that all the files lie in. */
export function withoutCommonFolder(files: Files): Files {
  const paths = [...files.keys()];
  const folder = /^[^/]*\//.exec(paths[0] ?? "")?.[0];
  if (!folder || !paths.every((path) => path.startsWith(folder))) return files;
  return withoutCommonFolder(new Map([...files].map(([path, bytes]) => [path.slice(folder.length), bytes])));
}
