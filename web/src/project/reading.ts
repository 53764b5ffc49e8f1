/** Files from the user's computer, as they are picked or dropped. */

import { isHidden } from "./files.ts";

export type Offered = [path: string, file: File];

/** The largest file that the engine opens is a font of this size. */
const MOST_BYTES = 256 * 2 ** 20;

/** Recordings and scans lie beside songs in many folders, and would only fill the browser's storage. */
export function isUnwanted(path: string, bytes: number): boolean {
  return bytes > MOST_BYTES || /\.(mp[34]|m4[av]|wav|ogg|flac|aiff?|midi?|mov|avi|pdf)$/i.test(path);
}

export function picked(files: Iterable<File>): Offered[] {
  return [...files].map((file) => [file.webkitRelativePath || file.name, file]);
}

async function children(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const found: FileSystemEntry[] = [];
  // A reader gives only some entries at a time.
  for (;;) {
    const more = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (more.length === 0) return found;
    found.push(...more);
  }
}

async function below(entry: FileSystemEntry): Promise<Offered[]> {
  const path = entry.fullPath.replace(/^\//, "");
  if (isHidden(path)) return [];
  if (entry.isDirectory)
    return (await Promise.all((await children(entry as FileSystemDirectoryEntry)).map(below))).flat();
  return [[path, await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject))]];
}

/** Must be called while the drop is being handled. */
export async function dropped(transfer: DataTransfer): Promise<Offered[]> {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  return entries.length === 0 ? picked(transfer.files) : (await Promise.all(entries.map(below))).flat();
}
