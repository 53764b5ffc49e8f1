/** The song list: searching, choosing and dragging. */

import type { Arranger } from "../book/arranger.ts";
import { withSigns } from "../book/choices.ts";
import { fileOf, type Row } from "../book/rows.ts";
import type { Studio } from "../studio.ts";
import { attempt } from "./dialogs.ts";
import { byId, make, say } from "./dom.ts";

export interface ListActions {
  /** Shows the row's pages and text. */
  show(row: Row): void;
  edit(row: Row): void;
  remove(): void;
}

/** So near the list's edge, in pixels, a dragged row scrolls it. */
const EDGE = 32;
/** A click may move by so many pixels without being a drag. */
const WOBBLE = 8;
const ROWS_IN_A_LEAP = 10;

function searchable(text: string): string {
  return text
    .normalize("NFD")
    .replace(/[\p{M}'’]/gu, "")
    .toLowerCase();
}

/** Its class, number, title and remark. */
function cellsOf(row: Row, isSet: boolean): [string, string, string, string] {
  if (row.kind === "section") return ["section", "", row.title || "Section", ""];
  if (row.kind === "prose") return ["prose", "¶", row.title || "Words", ""];
  if (!row.song) return ["song absent", "", row.title, isSet ? "not printed" : ""];
  return ["song", row.song.number ?? "", row.title, withSigns(row.song.key ?? "")];
}

export class SongList {
  private readonly list = byId("song-list");
  private readonly search = byId<HTMLInputElement>("search");
  /** What each element shows, so that it is made again only when that changes. */
  private shown: string[] = [];

  constructor(
    private readonly studio: Studio,
    private readonly arranger: Arranger,
    private readonly actions: ListActions,
  ) {
    arranger.onChange(() => this.draw());
    studio.on(["replaced"], () => {
      this.search.value = "";
    });
    this.search.oninput = () => this.draw();
    this.search.onkeydown = (event) => {
      if (event.key !== "Enter" && event.key !== "ArrowDown") return;
      event.preventDefault();
      this.choose(this.matches()[0]);
      this.list.focus();
    };
    this.list.onclick = (event) => this.choose(this.numberOf(event.target));
    this.list.ondblclick = () => arranger.chosen && actions.edit(arranger.chosen);
    this.list.onkeydown = (event) => this.press(event);
    this.list.onpointerdown = (event) => this.drag(event);
  }

  private numberOf(target: EventTarget | null): number | undefined {
    const option = target instanceof Element ? target.closest("[role=option]") : null;
    return option ? [...this.list.children].indexOf(option) : undefined;
  }

  /** The numbers of the rows that have every word of the search. */
  private matches(): number[] {
    const words = searchable(this.search.value).split(/\s+/).filter(Boolean);
    const fits = (row: Row): boolean =>
      words.every((word) => searchable(`${row.song?.number ?? ""} ${row.title} ${fileOf(row) ?? ""}`).includes(word));
    return this.arranger.rows.flatMap((row, number) => (fits(row) ? number : []));
  }

  private draw(): void {
    const { rows, chosen } = this.arranger;
    const matches = new Set(this.matches());
    const isSet = !this.studio.isBusy;
    const before = this.list.getAttribute("aria-activedescendant");
    this.list.removeAttribute("aria-activedescendant");
    while (this.list.children.length > rows.length) this.list.lastChild?.remove();
    this.shown = rows.map((row, number) =>
      this.drawRow(cellsOf(row, isSet), number, row === chosen, matches.has(number)),
    );
    if (chosen) {
      const id = `row-${rows.indexOf(chosen)}`;
      this.list.setAttribute("aria-activedescendant", id);
      if (id !== before) byId(id).scrollIntoView({ block: "nearest" });
    }
    say(byId("list-remark"), matches.size > 0 ? "" : this.whyEmpty());
  }

  private drawRow(cells: string[], number: number, isChosen: boolean, isMatch: boolean): string {
    const signature = JSON.stringify([cells, isChosen, isMatch]);
    if (this.shown[number] === signature) return signature;
    const [className = "", songNumber = "", title = "", remark = ""] = cells;
    const element = this.list.children[number] ?? this.list.appendChild(make("div", { role: "option" }));
    Object.assign(element, { id: `row-${number}`, className, ariaSelected: String(isChosen), hidden: !isMatch });
    element.replaceChildren(
      make("span", { className: "number" }, songNumber),
      make("span", { className: "title", dir: "auto" }, title),
      make("span", { className: "remark" }, remark),
      make("span", { className: "grip", ariaHidden: "true", title: "Drag to move" }),
    );
    return signature;
  }

  private whyEmpty(): string {
    if (!this.studio.manifest) return "The list comes back once the mistake in book.toml is mended.";
    return this.arranger.rows.length > 0 ? "No song has these words in its title." : "There are no songs yet.";
  }

  private choose(number: number | undefined): void {
    const row = this.arranger.rows[number ?? -1];
    if (!row) return;
    this.arranger.choose(row);
    this.actions.show(row);
  }

  private press(event: KeyboardEvent): void {
    const { rows, chosen } = this.arranger;
    const matches = this.matches();
    const place = matches.indexOf(chosen ? rows.indexOf(chosen) : -1);
    const go = (by: number): void => this.choose(matches[Math.max(0, Math.min(place + by, matches.length - 1))]);
    const step = (by: -1 | 1): void => (event.altKey ? void attempt(() => this.arranger.step(by)) : go(by));
    const action = {
      ArrowUp: () => step(-1),
      ArrowDown: () => step(1),
      PageUp: () => go(-ROWS_IN_A_LEAP),
      PageDown: () => go(ROWS_IN_A_LEAP),
      Home: () => go(-rows.length),
      End: () => go(rows.length),
      Enter: () => chosen && this.actions.edit(chosen),
      z: event.ctrlKey || event.metaKey ? () => this.arranger.undo() : undefined,
      Delete: () => this.actions.remove(),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  /** Pointer events serve fingers too, which the browser's own dragging does not. */
  private drag(start: PointerEvent): void {
    const from = this.numberOf(start.target);
    const isGrip = start.target instanceof Element && start.target.matches(".grip");
    // Elsewhere, a finger scrolls.
    if (from === undefined || start.button !== 0 || !(isGrip || start.pointerType === "mouse")) return;
    const { list } = this;
    let target = from;
    const mark = (side: string): void => list.children[target]?.setAttribute("data-drop", side);
    this.choose(from);
    list.setPointerCapture(start.pointerId);
    list.onpointermove = ({ clientY }) => {
      if (target === from && Math.abs(clientY - start.clientY) < WOBBLE) return;
      const { top, bottom, left } = list.getBoundingClientRect();
      list.scrollTop += Math.min(0, clientY - top - EDGE) + Math.max(0, clientY - bottom + EDGE);
      mark("");
      target = this.numberOf(document.elementFromPoint(left + EDGE, clientY)) ?? target;
      if (target !== from) mark(target < from ? "before" : "after");
    };
    list.onpointerup = () => void attempt(() => this.arranger.moveTo(target));
    list.onlostpointercapture = () => {
      mark("");
      list.onpointermove = null;
      list.onpointerup = null;
    };
  }
}
