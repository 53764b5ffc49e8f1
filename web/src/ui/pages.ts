/** The pages. Only those in sight, or nearly, are drawn. */

import { editionsOf } from "../book/settings.ts";
import type { Place } from "../editor/places.ts";
import type { Studio } from "../studio.ts";
import { byId, fill, make, offer, say, sentence } from "./dom.ts";
import { Drawing } from "./drawing.ts";
import { placeAt } from "./pointing.ts";

const PAGE_STYLE = new CSSStyleSheet();
PAGE_STYLE.replaceSync(`
  svg { display: block; width: 100%; height: 100%; }
  text { font-family: "Source Serif", serif; white-space: pre; }
  g[data-file] { cursor: pointer; }
`);

/** A hidden tab paints nothing. */
const MOST_MILLISECONDS_TO_A_FRAME = 100;

function painted(): Promise<void> {
  return new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, MOST_MILLISECONDS_TO_A_FRAME);
  });
}

export class Pages {
  private readonly desk = byId("pages");
  private readonly number = byId<HTMLInputElement>("page-number");
  private readonly edition = byId<HTMLSelectElement>("edition");
  private readonly observer = new IntersectionObserver((changes) => this.see(changes), {
    root: this.desk,
    rootMargin: "25% 0px",
  });
  /** The sheets in sight, and what each shows. */
  private readonly inSight = new Map<HTMLElement, Drawing>();
  /** Where to turn to once the pages can be seen. */
  private wanted: number | undefined;

  constructor(
    private readonly studio: Studio,
    private readonly onPoint: (place: Place) => void,
  ) {
    const zoom = byId<HTMLSelectElement>("zoom");
    zoom.onchange = () => {
      const page = this.number.valueAsNumber;
      this.desk.style.setProperty("--zoom", zoom.value);
      this.turnTo(page);
    };
    this.edition.onchange = () => studio.chooseEdition(this.edition.value || undefined);
    this.number.onchange = () => this.turnToTyped();
    // The number that is shown already is no change.
    this.number.onkeydown = (event) => {
      if (event.key === "Enter") this.turnToTyped();
    };
    this.desk.onscroll = () => this.showNumber();
    new ResizeObserver(() => this.turnTo(this.wanted)).observe(this.desk);
    studio.on(["replaced"], () => this.layOut(0));
    studio.showPages = () => this.refresh();
  }

  turnTo(page: number | undefined): void {
    this.wanted = this.desk.offsetParent ? undefined : page;
    this.desk.children[(page ?? 0) - 1]?.scrollIntoView({ block: "start" });
  }

  private turnToTyped(): void {
    const page = Math.max(1, Math.min(Math.round(this.number.valueAsNumber) || 1, this.desk.childElementCount));
    this.number.value = String(page);
    this.turnTo(page);
  }

  /** Turns with a song that has moved, if it was being looked at. */
  follow(from: number, to: number): void {
    const top = this.pageAtTop() ?? 0;
    if (Math.abs(top - from) <= 1) this.turnTo(to);
  }

  private async refresh(): Promise<void> {
    const { outcome, manifest, edition } = this.studio;
    const isEmpty = manifest !== undefined && this.studio.rows().length === 0;
    if (outcome.book || isEmpty) this.layOut(outcome.book?.pages ?? 0);
    const error = outcome.messages.find((message) => message.severity === "error");
    const isStale = !outcome.book && this.desk.childElementCount > 0 ? " These pages are from before." : "";
    say(byId("pages-remark"), error && !isEmpty ? sentence(error.text) + isStale : "");
    say(byId("pages-placeholder"), isEmpty ? "Drop your songs here, as files or a folder." : "");
    const editions = manifest ? editionsOf(manifest) : [];
    this.edition.hidden = editions.length === 0;
    offer(this.edition, [["", "Main edition"], ...editions.map((name) => [name, name] as const)], edition ?? "");
    if (!outcome.book) return;
    const sheets = this.nearestFirst();
    await this.drawInTurn(sheets.slice(0, 1));
    void this.drawInTurn(sheets.slice(1));
  }

  private nearestFirst(): HTMLElement[] {
    const top = this.pageAtTop() ?? 0;
    const distance = (sheet: HTMLElement): number => Math.abs(Number(sheet.dataset.page) - top);
    return [...this.inSight.keys()].sort((a, b) => distance(a) - distance(b));
  }

  private async drawInTurn(sheets: HTMLElement[]): Promise<void> {
    for (const sheet of sheets) {
      await this.draw(sheet);
      await painted();
    }
  }

  private layOut(pages: number): void {
    for (const sheet of [...this.desk.children].slice(pages) as HTMLElement[]) {
      this.observer.unobserve(sheet);
      this.inSight.delete(sheet);
      sheet.remove();
    }
    while (this.desk.childElementCount < pages) this.desk.append(this.newSheet(this.desk.childElementCount + 1));
    if (this.number.max === String(pages)) return;
    this.number.max = String(pages);
    this.number.disabled = pages === 0;
    byId("page-count").textContent = pages > 0 ? `of ${pages}` : "";
  }

  /** Each has a shadow tree, so that the page's other styles need not be tried on its many elements. */
  private newSheet(page: number): HTMLElement {
    const sheet = make("div", { className: "sheet", role: "group", ariaLabel: `Page ${page}` });
    const shadow = sheet.attachShadow({ mode: "open" });
    shadow.adoptedStyleSheets = [PAGE_STYLE];
    sheet.dataset.page = String(page);
    sheet.onclick = (event) => {
      const place = placeAt(shadow, event);
      if (place) this.onPoint(place);
    };
    this.observer.observe(sheet);
    return sheet;
  }

  private see(changes: IntersectionObserverEntry[]): void {
    for (const { target, isIntersecting } of changes) {
      const sheet = target as HTMLElement;
      this.inSight.delete(sheet);
      sheet.shadowRoot?.replaceChildren();
      if (!isIntersecting || !sheet.shadowRoot) continue;
      this.inSight.set(sheet, new Drawing(sheet.shadowRoot));
      void this.draw(sheet);
    }
  }

  private async draw(sheet: HTMLElement): Promise<void> {
    // If the engine has stopped, the next setting says so.
    const markup = await this.studio.typesetter.svg(Number(sheet.dataset.page)).catch(() => undefined);
    const drawing = this.inSight.get(sheet);
    if (markup && drawing) this.takeShape(drawing.show(markup));
  }

  private takeShape({ width, height }: DOMRect): void {
    const shape = (width / height).toFixed(3);
    if (this.desk.style.getPropertyValue("--shape") === shape) return;
    const page = this.pageAtTop();
    this.desk.style.setProperty("--shape", shape);
    this.turnTo(page);
  }

  /** By halving, as measuring every sheet of a long book would hold up each edit. */
  private pageAtTop(): number | undefined {
    const { top, height } = this.desk.getBoundingClientRect();
    const reaches = (sheet: Element): boolean => {
      const box = sheet.getBoundingClientRect();
      return box.bottom > top + Math.min(height, box.height) / 2;
    };
    const sheets = this.desk.children;
    let [before, reaching] = [-1, sheets.length];
    while (reaching - before > 1) {
      const middle = (before + reaching) >> 1;
      if (reaches(sheets[middle] as Element)) reaching = middle;
      else before = middle;
    }
    return reaching < sheets.length ? reaching + 1 : undefined;
  }

  private showNumber(): void {
    fill(this.number, String(this.pageAtTop() ?? 1));
  }
}
