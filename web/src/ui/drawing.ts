/** A page's SVG in the document. A browser takes long over each glyph that it is given, and an edit changes few of a page's. */

const SOURCE_LINES = / data-line="(\d+)"/g;

interface Markup {
  opening: string;
  outlines: string[];
  /** The elements that stand directly on the page. */
  parts: string[];
}

/** The engine gives each element, and each tag of a group, a line. Links are left out, as a click is for finding the source. */
function divide(svg: string): Markup {
  const [opening = "", , ...lines] = svg.trimEnd().split("\n");
  const endOfOutlines = lines.indexOf("</defs>");
  const parts: string[] = [];
  let depth = 0;
  for (const line of lines.slice(endOfOutlines + 1, -1).filter((own) => !own.startsWith("<a "))) {
    parts.push(depth > 0 ? parts.pop() + line : line);
    if (line.startsWith("<g ")) depth++;
    if (line === "</g>") depth--;
  }
  return { opening, outlines: lines.slice(0, endOfOutlines), parts };
}

function parse({ opening, outlines, parts }: Markup): SVGSVGElement {
  const svg = `${opening}<defs>${outlines.join("")}</defs>${parts.join("")}</svg>`;
  const picture = new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("svg");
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
  /** A glyph's id follows from its outline, so these stay good. */
  private outlines = new Set<string>();

  constructor(private readonly sheet: ShadowRoot) {}

  /** Returns the page's size. */
  show(svg: string): DOMRect {
    const markup = divide(svg);
    if (this.shown?.markup.opening === markup.opening) {
      this.change(this.shown.picture, this.shown.markup.parts, markup);
      this.shown.markup = markup;
    } else {
      this.shown = { markup, picture: parse(markup) };
      this.outlines = new Set(markup.outlines);
      this.sheet.replaceChildren(this.shown.picture);
    }
    return this.shown.picture.viewBox.baseVal;
  }

  private change(picture: SVGSVGElement, old: string[], { opening, outlines, parts }: Markup): void {
    const [start, end] = sameEnds(old, parts);
    const lacking = outlines.filter((outline) => !this.outlines.has(outline));
    const changed = parts.slice(start, parts.length - end);
    const [needed, ...fresh] = parse({ opening, outlines: lacking, parts: changed }).children;
    const [defined, ...elements] = picture.children;
    defined?.append(...(needed?.children ?? []));
    for (const outline of lacking) this.outlines.add(outline);
    for (const [index, element] of elements.entries()) {
      const part = index < start ? parts[index] : parts.at(index - old.length);
      if (index >= start && index < old.length - end) element.remove();
      else if (part && part !== old[index]) takeSourceLines(element, part);
    }
    for (const element of fresh) picture.insertBefore(element, elements[old.length - end] ?? null);
  }
}
