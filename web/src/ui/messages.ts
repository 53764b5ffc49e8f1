/** The engine's messages, the gravest first. */

import { type Row, rowAt } from "../book/rows.ts";
import type { Message } from "../engine/protocol.ts";
import { remedyOf } from "../engine/remedies.ts";
import type { Studio } from "../studio.ts";
import { button, byId, count, make, say, sentence } from "./dom.ts";
import { showView } from "./views.ts";

const SEVERITIES: Message["severity"][] = ["error", "warning", "note"];
/** The editor still marks all those of its file. */
const MOST_LISTED = 200;

export interface MessageActions {
  goTo(message: Message): void;
  addFont(): void;
}

/** A script that no font has would give a message for each of its letters. */
function withCharactersJoined(messages: Message[]): Message[] {
  const groups = Map.groupBy(messages, (message) => (message.code === "missing-character" ? message.file : message));
  return [...groups.values()].flatMap(([first, ...others]) => {
    if (!first || others.length === 0) return first ?? [];
    const [named] = first.text.split(";");
    return { ...first, text: `${named} and ${count(others.length, "other")}; boxes are printed in their places` };
  });
}

export class Messages {
  private readonly details = byId<HTMLDetailsElement>("messages");
  private readonly counter = byId("message-count");
  private readonly summary = make("summary");
  private readonly list = make("ul");
  private shown = "";
  private fromPage: Message[] = [];

  constructor(
    private readonly studio: Studio,
    private readonly actions: MessageActions,
  ) {
    this.details.append(this.summary, this.list);
    this.counter.onclick = () => {
      showView("source");
      this.details.open = true;
      this.summary.focus();
    };
    studio.on(["set", "replaced"], () => this.draw());
  }

  /** For what the engine cannot know. */
  showOwn(messages: Message[]): void {
    this.fromPage = messages;
    this.draw();
  }

  private draw(): void {
    const isEmptyBook = this.studio.manifest && this.studio.rows().length === 0;
    const messages = [...this.fromPage, ...withCharactersJoined(this.studio.outcome.messages)];
    const all = messages.filter((message) => !isEmptyBook || message.code !== "missing-song");
    const groups = SEVERITIES.map((severity) => all.filter((message) => message.severity === severity));
    const tally = groups.flatMap((group) => (group[0] ? count(group.length, group[0].severity) : [])).join(", ");
    const listed = groups.flat().slice(0, MOST_LISTED);
    this.summary.textContent =
      (tally || "No messages") + (all.length > MOST_LISTED ? `; the first ${MOST_LISTED}` : "");
    say(this.counter, tally);
    this.counter.className = listed[0]?.severity ?? "";
    if (JSON.stringify(listed) === this.shown) return;
    this.shown = JSON.stringify(listed);
    const rows = this.studio.rows();
    this.list.replaceChildren(...listed.map((message) => this.item(message, rows)));
  }

  private item(message: Message, rows: Row[]): HTMLElement {
    const text = make("p", {}, sentence(message.text), " ", make("span", {}, sentence(remedyOf(message))));
    const item = make("li", { className: message.severity }, text);
    const row = this.fromPage.includes(message) ? undefined : rowAt(rows, message.file, message.line ?? 1);
    const title = row?.song?.title;
    if (message.file) {
      const place = button((title ?? message.file) + (message.line ? `, line ${message.line}` : ""), () =>
        this.actions.goTo(message),
      );
      item.prepend(Object.assign(place, { className: "link" }));
    }
    if (message.code === "missing-character") item.append(button("Add a font file…", () => this.actions.addFont()));
    return item;
  }
}
