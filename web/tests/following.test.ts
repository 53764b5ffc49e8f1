import { expect, test } from "@playwright/test";
import { entriesOf } from "../src/book/entries.ts";
import { Follower } from "../src/book/following.ts";
import { TomlDocument } from "../src/toml/document.ts";

// Node.js 20 lacks it.
Map.groupBy ??= (items, keyOf) => {
  const groups = new Map();
  for (const [index, item] of [...items].entries()) {
    groups.set(keyOf(item, index), [...(groups.get(keyOf(item, index)) ?? []), item]);
  }
  return groups;
};

const TUNES = new TomlDocument(`songs = [
    { file = "t", tune = 2, key = "A" }, # second
    { file = "t", tune = 1 },
]`);
const SONGS = new TomlDocument(`songs = [{ file = "t", tune = "One", key = "E" }, { file = "t", tune = "Two" }]`);
const UP = "X:1\nT:Up\nK:C\nC|\n\n";
const DOWN = "X:2\nT:Down\nK:C\nC|\n\n";

function after(book: TomlDocument, ...texts: string[]) {
  const follower = new Follower();
  return texts.slice(1).reduce((last, text, index) => follower.follow(last, "t", texts[index] ?? "", text), book);
}

function outline(book: TomlDocument) {
  return entriesOf(book, 0).map((entry) => `${entry.tune}${entry.key ?? ""}`);
}

function sheets(title: string) {
  return `{title: ${title}}\nla\n{new_song}\n{t: Two}\nlu`;
}

function typing(before: string, typed: string, rest: string) {
  return Array.from({ length: typed.length + 1 }, (_, length) => before + typed.slice(0, length) + rest);
}

test("an edit to the music leaves the book as it is", () => {
  expect(after(TUNES, UP + DOWN, UP.replace("C|", "D|\nE|") + DOWN.replace("Down", "Dawn"))).toBe(TUNES);
});

test("a tune that takes another's number does not take its entry", () => {
  const book = after(TUNES, UP + DOWN, `${UP}X:2\nT:Variant\nK:C\nC|\n\n${DOWN}`);
  expect(outline(book)).toEqual(["DownA", "1", "2"]);
  expect(book.text).toContain("# second");
});

test("a tune that is typed letter by letter gets one entry", () => {
  const texts = typing("", "X:29\nT:New\nK:C\nC|\n\n", `\n${UP}${DOWN}`);
  expect(outline(after(TUNES, ...texts))).toEqual(["DownA", "29", "1"]);
});

test("a song that is typed on the first line of another does not take its key or its place", () => {
  const book = after(TUNES, ...typing(UP, "X:7\nT:New\nK:C\nC|\n\n", DOWN));
  expect(outline(book)).toEqual(["2A", "1", "7"]);
  expect(book.text).toContain("# second");
  const above = typing("", "{title: New}\nli\n{new_song}\n", sheets("One"));
  expect(outline(after(SONGS, ...above))).toEqual(["New", "OneE", "Two"]);
  const second = new TomlDocument(`songs = [{ file = "t", tune = "Two", key = "E" }, { file = "t", tune = "One" }]`);
  const between = typing("{t: One}\nla\n", "{ns}\n{t: New}\nli\n", "{ns}\n{t: Two}\nlu");
  expect(outline(after(second, ...between))).toEqual(["TwoE", "One", "New"]);
});

test("a typed tune that no entry could name has none until it can be named", () => {
  const texts = typing(UP + DOWN, "X:1\nT:Down", "");
  expect(outline(after(TUNES, ...texts))).toEqual(["2A", "1"]);
  expect(outline(after(TUNES, ...texts, `${texts.at(-1)}s`))).toEqual(["2A", "Downs", "1"]);
  expect(outline(after(TUNES, ...texts, ...texts.slice(-2)))).toEqual(["2A", "1"]);
});

test("a song keeps its entry while its title is retyped", () => {
  expect(outline(after(SONGS, ...["One", "O", "", "T", "Two", "Twos"].map(sheets)))).toEqual(["TwosE", "Two"]);
});

test("a deleted tune loses its entry, and has its key again when it is pasted", () => {
  expect(outline(after(TUNES, UP + DOWN, UP))).toEqual(["1"]);
  expect(outline(after(TUNES, UP + DOWN, UP, DOWN + UP))).toEqual(["2A", "1"]);
  expect(after(TUNES, UP + DOWN, "", UP + DOWN)).toBe(TUNES);
});
