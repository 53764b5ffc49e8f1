/** The list of what is not in the book: songs taken out or with mistakes, pictures, fonts and stylesheets. */

import { endOf, insertEntries } from "../book/entries.ts";
import { removeFallbackFont } from "../book/settings.ts";
import { type Spare, sparesOf } from "../book/spare.ts";
import type { Place } from "../editor/places.ts";
import type { Message } from "../engine/protocol.ts";
import { isFont, isPicture, isStyle } from "../project/files.ts";
import type { Studio } from "../studio.ts";
import { attempt, confirm } from "./dialogs.ts";
import { button, byId, make } from "./dom.ts";

function twinWarning({ file, line, name }: Spare): Message {
  return {
    severity: "warning",
    code: "twin-song",
    file,
    line,
    span: null,
    text: `“${name}” is not printed, as the list cannot tell it from songs above it in its file`,
    remedy: "give each song a title or X: number of its own",
    leavesSongOut: false,
  };
}

export class SpareFiles {
  private readonly details = byId("spare-files");
  private shown = "";

  constructor(
    private readonly studio: Studio,
    private readonly edit: (place: Place) => void,
    private readonly warn: (messages: Message[]) => void,
  ) {
    studio.on(["set"], () => void attempt(() => this.draw()));
    studio.on(["replaced"], () => {
      this.shown = "";
      warn([]);
    });
  }

  private async draw(): Promise<void> {
    const { isBusy, manifest, outcome } = this.studio;
    if (isBusy || !manifest || (!outcome.book && this.studio.rows().length > 0)) return;
    const spares = await sparesOf(this.studio);
    const shown = JSON.stringify(spares);
    if (shown === this.shown) return;
    this.shown = shown;
    this.warn(spares.filter((spare) => spare.isTwin).map(twinWarning));
    this.details.hidden = spares.length === 0;
    const list = make("ul", {}, ...spares.map((spare) => this.item(spare)));
    this.details.replaceChildren(make("summary", {}, `Not in the list (${spares.length})`), list);
  }

  private item(spare: Spare): HTMLElement {
    const { file, name, tune } = spare;
    const edit = button("Edit", () => this.edit(spare));
    if (spare.isTwin) {
      return make("li", {}, make("p", { title: file }, `${name} needs a title or X: number of its own`), edit);
    }
    const isText = !isFont(file) && !isPicture(file);
    const item = make("li", {}, make("span", { title: file }, name));
    if (isText) item.append(edit);
    if (isText && !isStyle(file)) item.append(button("Put in", () => void attempt(() => this.putIn(spare))));
    if (tune === undefined) item.append(button("Delete", () => void attempt(() => this.delete(file))));
    return item;
  }

  private putIn({ file, tune }: Spare): void {
    this.studio.changeManifest((book) =>
      insertEntries(book, endOf(book), [tune === undefined ? file : { file, tune }]),
    );
  }

  private async delete(path: string): Promise<void> {
    if (!(await confirm("Delete this file?", `${path} will be gone from the project.`, "Delete"))) return;
    if (isFont(path)) this.studio.changeManifest((book) => removeFallbackFont(book, path));
    this.studio.put([[path, undefined]]);
  }
}
