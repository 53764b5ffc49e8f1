/** Where a picture goes that is added after the song that names it. */

import type { Message } from "../engine/protocol.ts";
import { type Files, isPicture } from "./files.ts";

const LAST_PART = /[^/]*$/;

/** The path in the project that a song has looked for in vain. */
function lackedPath({ code, file, text }: Message): string[] {
  const name = /`([^`]+)`/.exec(text)?.[1]?.replaceAll("\\", "/").replace(/^\.\//, "");
  if (code !== "missing-file" || !file || !name || /^\/|\.\.\/|:/.test(name)) return [];
  return [file.replace(LAST_PART, "") + name];
}

/** A picture that comes without a folder goes to each place where one of its name is lacked. */
export function placePictures(files: Files, messages: Message[]): Files {
  const lacked = messages.flatMap(lackedPath);
  const placesOf = (path: string): string[] => {
    const places = lacked.filter((own) => isPicture(path) && LAST_PART.exec(own)?.[0] === path);
    return places.length > 0 ? places : [path];
  };
  return new Map([...files].flatMap(([path, bytes]) => placesOf(path).map((place) => [place, bytes] as const)));
}
