/** What a click on a page points at. */

import type { Place, Quote } from "../editor/places.ts";
import { MANIFEST } from "../project/files.ts";

/** A finger may miss a note by so many pixels. */
const SLACK = 8;
/** Text on one row has baselines that differ by no more, in points. */
const SAME_BASELINE = 0.5;

function distance(box: DOMRect, x: number, y: number): number {
  return Math.hypot(Math.max(box.left - x, 0, x - box.right), Math.max(box.top - y, 0, y - box.bottom));
}

function textAt(page: ParentNode, x: number, y: number): SVGTextElement | undefined {
  const near = [...page.querySelectorAll("text")].map((text) => {
    const box = text.getBoundingClientRect();
    return { text, away: distance(box, x, y), fromMiddle: Math.abs(box.top + box.height / 2 - y) };
  });
  near.sort((a, b) => a.away - b.away || a.fromMiddle - b.fromMiddle);
  return near.find(({ away }) => away <= SLACK)?.text;
}

/** The nearest group that holds no others; failing that, the smallest around the point. */
function groupAt(page: ParentNode, x: number, y: number): SVGGElement | undefined {
  const score = (group: SVGGElement): number => {
    const box = group.getBoundingClientRect();
    const away = distance(box, x, y);
    if (away > SLACK) return Number.POSITIVE_INFINITY;
    const fromCentre = Math.abs(box.left + box.width / 2 - x);
    return group.querySelector("g") ? SLACK + 1 + box.height : away + fromCentre / (box.width + SLACK) / 2;
  };
  const scored = [...page.querySelectorAll<SVGGElement>("g[data-file]")].map((group) => [score(group), group] as const);
  return scored.filter(([own]) => Number.isFinite(own)).sort(([a], [b]) => a - b)[0]?.[1];
}

/** The SVG has unseen text over its letters. Under a staff, each syllable is a text of its own. */
function quoteAt(text: SVGTextElement, x: number, y: number): Quote {
  const point = new DOMPoint(x, y).matrixTransform(text.getScreenCTM()?.inverse());
  const own = text.textContent;
  const distanceTo = (index: number): number => {
    const extent = text.getExtentOfChar(index);
    return Math.abs(extent.x + extent.width / 2 - point.x);
  };
  const indices = Array.from({ length: text.getNumberOfChars() }, (_, index) => index);
  const nearest = indices.filter((index) => own[index] !== " ").sort((a, b) => distanceTo(a) - distanceTo(b))[0] ?? 0;
  const start = own.lastIndexOf(" ", nearest) + 1;
  const end = `${own} `.indexOf(" ", nearest);
  const baseline = (element: Element): number => Number(element.getAttribute("y"));
  const siblings = [...(text.parentElement?.querySelectorAll(":scope > text") ?? [])];
  const row = siblings.filter((other) => Math.abs(baseline(other) - baseline(text)) < SAME_BASELINE);
  const texts = row.map((other) => other.textContent);
  const place = row.indexOf(text);
  return {
    before: texts.slice(0, place).join("") + own.slice(0, start),
    word: own.slice(start, end),
    after: own.slice(end) + texts.slice(place + 1).join(""),
  };
}

/** Words that come from no song are given as a place in `book.toml`. */
export function placeAt(page: ShadowRoot, { clientX: x, clientY: y }: MouseEvent): Place | undefined {
  const around = groupAt(page, x, y);
  const isOnNote = around?.dataset.role === "note" && distance(around.getBoundingClientRect(), x, y) === 0;
  const isOnText = page.elementFromPoint(x, y) instanceof SVGTextElement;
  const text = isOnNote && !isOnText ? undefined : textAt(page, x, y);
  const group = text ? text.closest<SVGGElement>("g[data-file]") : around;
  if (!group) return text && { file: MANIFEST, line: 1, quote: quoteAt(text, x, y) };
  const { role, file = "", line, column, length } = group.dataset;
  const isExact = role === "chord" || role === "note";
  return {
    role,
    file,
    line: Number(line),
    columns: [Number(column), Number(column) + (isExact ? Number(length ?? 0) : 0)],
    quote: text && !isExact ? quoteAt(text, x, y) : undefined,
  };
}
