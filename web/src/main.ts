/** Puts the parts of the page together. */

import { Arranger } from "./book/arranger.ts";
import { fileOf } from "./book/rows.ts";
import { Editor } from "./editor/editor.ts";
import { Typesetter } from "./engine/typesetter.ts";
import { prepareForOffline } from "./offline.ts";
import { EMPTY_BOOK } from "./project/example.ts";
import { MANIFEST } from "./project/files.ts";
import { picked } from "./project/reading.ts";
import { Studio } from "./studio.ts";
import { Controls } from "./ui/controls.ts";
import { attempt, pickFiles } from "./ui/dialogs.ts";
import { byId } from "./ui/dom.ts";
import { downloadPdf, downloadProject } from "./ui/downloads.ts";
import { Intake } from "./ui/intake.ts";
import { Messages } from "./ui/messages.ts";
import { Navigation } from "./ui/navigation.ts";
import { resume } from "./ui/saving.ts";
import { SongList } from "./ui/song-list.ts";
import { SpareFiles } from "./ui/spare-files.ts";
import { showProgress, watchStatus } from "./ui/status.ts";
import { watchTabs } from "./ui/views.ts";

const studio = new Studio(new Typesetter(showProgress));
const arranger = new Arranger(studio);
const navigation = new Navigation(studio, arranger, new Editor(studio));
const intake = new Intake(studio, (file) => void navigation.showOnceSet((row) => fileOf(row) === file));

function pick(options: Partial<HTMLInputElement>): void {
  void attempt(async () => {
    const files = await pickFiles(options);
    if (files.length > 0) await intake.take(picked(files));
  });
}

const BUTTONS: Record<string, () => unknown> = {
  "new-book": () => intake.replaceBook(EMPTY_BOOK),
  "open-project": () => pick({ accept: ".zip" }),
  "download-project": () => downloadProject(studio),
  "download-pdf": () => downloadPdf(studio),
  "add-files": () => pick({ multiple: true }),
  "add-folder": () => pick({ webkitdirectory: true }),
  "paste-song": () => intake.paste(),
  "edit-manifest": () => navigation.edit({ file: MANIFEST, line: 1 }),
};

for (const [id, action] of Object.entries(BUTTONS)) byId(id).onclick = () => void attempt(action);
new SongList(studio, arranger, {
  show: (row) => navigation.show(row),
  edit: (row) => navigation.editRow(row),
  remove: () => navigation.panel.remove(),
});
new Controls(studio);
const messages = new Messages(studio, {
  goTo: ({ file, line, span }) =>
    navigation.goTo({ file: file ?? MANIFEST, line: line ?? 1, columns: span ?? undefined }),
  addFont: () => pick({ accept: ".ttf,.otf,.ttc,.otc", multiple: true }),
});
new SpareFiles(
  studio,
  (place) => navigation.edit(place),
  (own) => messages.showOwn(own),
);
watchTabs();
watchStatus(studio);
intake.watchDrops();
await resume(studio);
await studio.settled();
void prepareForOffline();
