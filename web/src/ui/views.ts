/** Which views are in front. The stylesheet shows as many more as the screen has room for. */

export type View = "songs" | "book" | "source" | "pages";

const main = document.querySelector("main") as HTMLElement;
const tabs = [...document.querySelectorAll<HTMLButtonElement>(".tabs button")];

function isShown(view: string | undefined): boolean {
  return document.getElementById(`${view}-view`)?.offsetParent != null;
}

function markTabs(): void {
  for (const tab of tabs) tab.ariaPressed = String(isShown(tab.dataset.view));
}

export function showView(view: View): void {
  if (isShown(view)) return;
  main.dataset.front = view;
  if (view === "songs" || view === "book") main.dataset.side = view;
  markTabs();
}

export function watchTabs(): void {
  for (const tab of tabs) tab.onclick = () => showView(tab.dataset.view as View);
  addEventListener("resize", markTabs);
  markTabs();
}
