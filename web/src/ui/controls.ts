/** The controls for the whole book. Each shows and changes one setting of `book.toml`. */

import * as choices from "../book/choices.ts";
import { setSetting } from "../book/settings.ts";
import type { Studio } from "../studio.ts";
import { numberOrText, type Value } from "../toml/values.ts";
import { attempt } from "./dialogs.ts";
import { byId, type Choice, fill, labelled, make, offer } from "./dom.ts";

function group(legend: string, ...controls: HTMLElement[]): HTMLElement {
  return make("fieldset", {}, make("legend", {}, legend), ...controls);
}

function tickBox(label: string): [HTMLLabelElement, HTMLInputElement] {
  const input = make("input", { type: "checkbox" });
  return [make("label", { className: "tick" }, input, label), input];
}

export class Controls {
  constructor(private readonly studio: Studio) {
    const all = byId<HTMLFieldSetElement>("controls");
    all.append(
      group(
        "Cover",
        this.text("Title", "book.title", "Adds a cover and contents"),
        this.text("Subtitle", "book.subtitle", ""),
      ),
      group(
        "Pages",
        this.choice("Style", "style", choices.STYLES),
        this.choice("Paper", "page.paper", choices.PAPERS),
        this.choice("Order", "book.sort", choices.ORDERS),
        this.choice("Gaps", "page.move_songs", choices.GAPS),
        this.choice("Numbers", "book.numbering", choices.NUMBERINGS),
        this.tick("Booklet, to fold and staple", "print.booklet"),
        this.tick("Set list in front", "book.set_list"),
      ),
      group(
        "Music",
        this.choice("Instrument", "arrange.instrument", choices.INSTRUMENTS),
        this.choice("Diagrams", "diagrams.position", choices.DIAGRAMS),
        this.choice("Tablature", "arrange.tab", choices.TABLATURES),
        this.tick("Words only", "arrange.lyrics_only"),
        this.tick("Melody only", "arrange.melody_only"),
        this.tick("Chords only", "arrange.chords_only"),
      ),
      group("Indexes", make("div", { className: "columns" }, ...choices.INDEXES.map((index) => this.index(index)))),
    );
    all.form?.addEventListener("submit", (event) => event.preventDefault());
    studio.on(["files"], () => all.toggleAttribute("disabled", !studio.manifest));
  }

  private set(setting: string, value: Value | undefined): void {
    void attempt(() => this.studio.changeManifest((book) => setSetting(book, setting, value)));
  }

  private watch(setting: string, show: (value: string) => void): void {
    this.studio.on(["files"], () => show(this.studio.getSetting(setting)));
  }

  private text(label: string, setting: string, placeholder: string): HTMLElement {
    const input = make("input", { placeholder });
    input.oninput = () => this.set(setting, input.value.trim() || undefined);
    this.watch(setting, (value) => fill(input, value));
    return labelled(label, input);
  }

  private choice(label: string, setting: string, offered: readonly Choice[]): HTMLElement {
    const select = make("select");
    select.onchange = () => this.set(setting, select.value ? numberOrText(select.value) : undefined);
    this.watch(setting, (value) => offer(select, offered, value === "default" ? "" : value));
    return labelled(label, select);
  }

  private tick(label: string, setting: string): HTMLElement {
    const [element, input] = tickBox(label);
    input.onchange = () => this.set(setting, input.checked || undefined);
    this.watch(setting, (value) => {
      input.checked = value !== "" && value !== "false";
    });
    return element;
  }

  private index([name, label]: Choice): HTMLElement {
    const setting = "book.indexes";
    const names = (list: string): string[] => list.split(/[\s,]+/).filter(Boolean);
    const [element, input] = tickBox(label);
    input.onchange = () => {
      const others = names(this.studio.getSetting(setting)).filter((other) => other !== name);
      this.set(setting, input.checked ? [...others, name] : others);
    };
    this.watch(setting, (value) => {
      input.checked = names(value).includes(name);
    });
    return element;
  }
}
