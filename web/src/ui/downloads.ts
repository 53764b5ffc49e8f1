/** The PDF, and the project as a zip. */

import { fileName } from "../project/files.ts";
import { pack } from "../project/zip.ts";
import type { Studio } from "../studio.ts";
import { confirm, download } from "./dialogs.ts";
import { during } from "./status.ts";

/** A PDF without a title is named after its folder, and this is the name that the engine gives the project's. */
const UNTITLED = "songs";

function bookName(studio: Studio): string {
  return fileName(studio.getSetting("book.title"), UNTITLED);
}

export async function downloadPdf(studio: Studio): Promise<void> {
  await studio.settled();
  if (!studio.outcome.book) {
    const error = studio.outcome.messages.find((message) => message.severity === "error");
    throw new Error(`there is no book to print: ${error?.text}`);
  }
  const missing = new Set(
    studio.outcome.messages.filter((message) => message.leavesSongOut).map((message) => message.file),
  );
  const warning = `The messages say what is wrong in ${[...missing].join(", ")}.`;
  if (missing.size > 0 && !(await confirm("The book lacks a song", warning, "Download it anyway"))) return;
  const name = [bookName(studio), studio.edition].filter(Boolean).join("-");
  download(`${name}.pdf`, await during("Writing the PDF…", studio.typesetter.pdf()), "application/pdf");
}

export function downloadProject(studio: Studio): void {
  const name = bookName(studio);
  download(`${name}.zip`, pack(studio.files, name), "application/zip");
}
