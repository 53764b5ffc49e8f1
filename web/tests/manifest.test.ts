import { expect, test } from "@playwright/test";
import * as entries from "../src/book/entries.ts";
import { getSetting, setSetting } from "../src/book/settings.ts";
import { TomlDocument } from "../src/toml/document.ts";

const BOOK = new TomlDocument(`# top
title = "Old" # beside the title
songs = [
    # over a
    "a.cho", # beside a
    { file = "b.cho", key = "G" },
    # last
]

# over Two
[[section]]
title = "Two"
songs = ["c.cho", "d.cho"]

[[section]]
title = "Three"
[[section.songs]]
file = "e.cho" # beside e

[settings.page]
paper = "a5"
`);

function outline(book: TomlDocument) {
  const files = (list: number) => entries.entriesOf(book, list).map((entry) => String(entry.file)[0]);
  return Array.from({ length: entries.listCount(book) }, (_, list) => files(list).join("")).join("|");
}

function comments(book: TomlDocument) {
  return book.text.match(/#.*/g)?.sort();
}

test("a setting is changed where it stands, however it is written", () => {
  const ways = [
    "",
    "[settings]",
    '[settings]\npage.paper = "a4"',
    "[settings.page]",
    "settings = {}",
    "settings.page.columns = 2",
  ];
  for (const way of [
    ...ways,
    'settings = { page = { paper = "a4", columns = 2 } }',
    '[settings]\n"page.paper" = "a4"',
  ]) {
    const changed = setSetting(new TomlDocument(way), "page.paper", "a5");
    expect(getSetting(changed, "page.paper"), way).toBe("a5");
    expect(changed.text.match(/paper/g), way).toHaveLength(1);
    expect(setSetting(changed, "page.paper", undefined).text, way).not.toContain("paper");
  }
  expect(setSetting(BOOK, "book.title", "New").text).toBe(BOOK.text.replace("Old", "New"));
  expect(comments(setSetting(BOOK, "book.title", undefined))).toEqual(comments(BOOK));
});

test("any text comes back as it was typed", () => {
  for (const text of ['"""\\', '\nfirst\n\nlast"\n', "tab\t\x7f\x01 # é \u{1d11e}", "$& $1"]) {
    expect(entries.entriesOf(entries.setEntryKey(BOOK, { list: 0, index: 0 }, "note", text), 0)[0]?.note).toBe(text);
  }
});

test("an entry takes its comments along, and is a bare name again without keys", () => {
  const moved = entries.moveEntry(BOOK, { list: 0, index: 0 }, { list: 1, index: 1 });
  expect(moved.text).toContain('"c.cho",\n    # over a\n    "a.cho", # beside a\n    "d.cho",');
  expect(entries.setEntryKey(BOOK, { list: 0, index: 1 }, "key", undefined).text).toContain('\n    "b.cho",\n');
});

test("every change to the lists keeps the comments and the settings", () => {
  const changes: [TomlDocument, string][] = [
    [entries.moveEntry(BOOK, { list: 0, index: 1 }, { list: 2, index: 0 }), "a|cd|be"],
    [entries.startSection(BOOK, { list: 0, index: 1 }, "New"), "a|b|cd|e"],
    [entries.startSection(BOOK, { list: 1, index: 1 }, "New"), "ab|c|d|e"],
    [entries.startSection(BOOK, { list: 2, index: 0 }, "New"), "ab|cd||e"],
    [entries.removeSection(BOOK, 1), "abcd|e"],
    [entries.removeSection(BOOK, 2), "ab|cde"],
    [entries.swapSections(BOOK, 1), "ab|e|cd"],
    [entries.splitEntry(BOOK, { list: 0, index: 0 }, [{ file: "x", tune: 1 }, { file: "y" }]), "xyb|cd|e"],
  ];
  for (const [book, expected] of changes) {
    expect(outline(book)).toBe(expected);
    expect(comments(book), expected).toEqual(comments(BOOK));
    expect(getSetting(book, "page.paper")).toBe("a5");
  }
});
