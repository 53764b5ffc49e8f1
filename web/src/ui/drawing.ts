/** A page's SVG in the document. Most edits change little of a page, and the browser is given only that. */

const SOURCE_LINES = / data-line="(\d+)"/g;

interface Markup {
  opening: string;
  /** The elements that stand directly on the page. */
  parts: string[];
}

/** The engine gives each element, and each tag of a group, a line. */
function divide(svg: string): Markup {
  const [opening = "", ...lines] = svg.trimEnd().split("\n");
  const parts: string[] = [];
  let depth = 0;
  for (const line of lines.slice(lines.indexOf("</defs>") + 1, -1)) {
    parts.push(depth > 0 ? parts.pop() + line : line);
    if (line.startsWith("<g ")) depth++;
    if (line === "</g>") depth--;
  }
  return { opening, parts };
}

/** The parser for HTML is twice as quick as that for XML. */
function parse({ opening, parts }: Markup): SVGSVGElement {
  const svg = `${opening}${parts.join("")}</svg>`;
  const picture = new DOMParser().parseFromString(svg, "text/html").querySelector("svg");
  if (!picture) throw new Error("a page could not be drawn");
  return picture;
}

function lookAlike(first = "", second = ""): boolean {
  return first === second || first.replace(SOURCE_LINES, "") === second.replace(SOURCE_LINES, "");
}

/** How many look alike at the start, and then at the end. */
function sameEnds(old: string[], fresh: string[]): [number, number] {
  const most = Math.min(old.length, fresh.length);
  let start = 0;
  while (start < most && lookAlike(old[start], fresh[start])) start++;
  let end = 0;
  while (start + end < most && lookAlike(old.at(-1 - end), fresh.at(-1 - end))) end++;
  return [start, end];
}

function takeSourceLines(element: Element, part: string): void {
  const lines = part.matchAll(SOURCE_LINES);
  for (const group of [element, ...element.querySelectorAll("g")]) {
    if (group.hasAttribute("data-line")) group.setAttribute("data-line", lines.next().value?.[1] ?? "");
  }
}

export class Drawing {
  private shown: { markup: Markup; picture: SVGSVGElement } | undefined;

  constructor(private readonly sheet: ShadowRoot) {}

  /** Returns the page's size. */
  show(svg: string): DOMRect {
    const markup = divide(svg);
    if (this.shown?.markup.opening === markup.opening) {
      this.change(this.shown.picture, this.shown.markup.parts, markup);
      this.shown.markup = markup;
    } else {
      this.shown = { markup, picture: parse(markup) };
      this.sheet.replaceChildren(this.shown.picture);
    }
    return this.shown.picture.viewBox.baseVal;
  }

  private change(picture: SVGSVGElement, old: string[], { opening, parts }: Markup): void {
    const [start, end] = sameEnds(old, parts);
    const fresh = parse({ opening, parts: parts.slice(start, parts.length - end) });
    const elements = [...picture.children];
    for (const [index, element] of elements.entries()) {
      const part = index < start ? parts[index] : parts.at(index - old.length);
      if (index >= start && index < old.length - end) element.remove();
      else if (part && part !== old[index]) takeSourceLines(element, part);
    }
    for (const element of [...fresh.children]) picture.insertBefore(element, elements[old.length - end] ?? null);
  }
}
