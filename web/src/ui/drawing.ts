/** A page's SVG in the document. */

/** A song's links are left out, as a click is for finding the source. */
export function parsePage(markup: string): SVGSVGElement | null {
  const picture = new DOMParser().parseFromString(markup, "image/svg+xml").querySelector("svg");
  for (const link of picture?.querySelectorAll("a") ?? []) link.remove();
  return picture;
}

/** Keeps what is the same at the start and at the end. */
function replaceChanged(parent: Element, old: Element[], fresh: Element[]): void {
  const most = Math.min(old.length, fresh.length);
  let start = 0;
  while (start < most && old[start]?.isEqualNode(fresh[start] ?? null)) start++;
  let end = 0;
  while (start + end < most && old.at(-1 - end)?.isEqualNode(fresh.at(-1 - end) ?? null)) end++;
  const next = old[old.length - end] ?? null;
  for (const element of old.slice(start, old.length - end)) element.remove();
  for (const element of fresh.slice(start, fresh.length - end)) parent.insertBefore(element, next);
}

/** A browser takes long over each glyph that it is given, and an edit changes few of a page's. */
export function showPage(sheet: ShadowRoot, picture: SVGSVGElement): void {
  const shown = sheet.querySelector("svg");
  if (!shown || shown.getAttribute("viewBox") !== picture.getAttribute("viewBox")) {
    sheet.replaceChildren(picture);
    return;
  }
  const [outlines, ...old] = shown.children;
  const [needed, ...fresh] = picture.children;
  // A glyph's id follows from its outline.
  outlines?.append(...[...(needed?.children ?? [])].filter((glyph) => !sheet.getElementById(glyph.id)));
  replaceChanged(shown, old, fresh);
}
