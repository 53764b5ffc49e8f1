/** A project as one file. */

import { unzipSync, zipSync } from "fflate";
import { type Files, isHidden } from "./files.ts";
import { isUnwanted } from "./reading.ts";

const MEGABYTE = 2 ** 20;
const MOST_UNPACKED_MEGABYTES = 500;
/** unzip takes the names in a zip from any other system for a DOS code page, even if they are marked as UTF-8. */
const UNIX = 3;
const PLAIN_FILE = 0o100644 * 2 ** 16;

export function pack(files: Files, folder: string): Uint8Array {
  const inFolder = Object.fromEntries([...files].map(([path, bytes]) => [`${folder}/${path}`, bytes]));
  return zipSync(inFolder, { os: UNIX, attrs: PLAIN_FILE });
}

/** Without what could lead outside the project. */
function tidied(path: string): string {
  const parts = path.split(/[/\\]/);
  return parts.filter((part) => !["", ".", ".."].includes(part)).join("/");
}

/** Throws if the zip is damaged or too large. */
export function unpack(zip: Uint8Array): Files {
  let unpacked = 0;
  const files = unzipSync(zip, {
    filter({ name, originalSize }): boolean {
      if (/[/\\]$/.test(name) || isHidden(tidied(name)) || isUnwanted(name, originalSize)) return false;
      unpacked += originalSize;
      if (unpacked > MOST_UNPACKED_MEGABYTES * MEGABYTE) throw new Error(`it holds over ${MOST_UNPACKED_MEGABYTES} MB`);
      return true;
    },
  });
  return new Map(Object.entries(files).map(([path, bytes]) => [tidied(path), bytes]));
}
