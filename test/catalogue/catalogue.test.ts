import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { z } from "zod";
import { toObjectName } from "../../src/index.js";

const CATALOGUE = new URL("../../src/catalogue/catalogue.json", import.meta.url);
const entries = JSON.parse(readFileSync(CATALOGUE, "utf8"));
const films = entries.filter(({ kind }) => kind === "film");
const games = entries.filter(({ kind }) => kind === "game");

const ROMAN_NUMERAL = /^(?=.)X{0,3}(IX|IV|V?I{0,3})$/;
const ROMAN_UNITS = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"];

/** Titles in which I, V or X is a letter or a word. */
const NO_NUMERAL = [
  "10 Things I Hate About You",
  "American History X",
  "I, Robot",
  "Malcolm X",
  "Mega Man X",
  "Renegade X",
  "V Rising",
  "X-Men",
];

function toArabic(word) {
  if (!ROMAN_NUMERAL.test(word)) return word;
  const units = word.replace(/^X+/, "");
  return 10 * (word.length - units.length) + ROMAN_UNITS.indexOf(units);
}

function expectedObject({ title, year }) {
  const words = toObjectName(title.replace(/(?:[A-Z]\.){3,}/g, (dotted) => dotted.replaceAll(".", ""))).split("_");
  const name = (NO_NUMERAL.includes(title) ? words : words.map(toArabic)).join("_");
  return year === undefined ? name : `${name}_${year}`;
}

/** The addresses of `file` and of all that it names by a relative path, directly or through other modules. */
function reachableFrom(file, found = new Set()) {
  if (found.has(file.href)) return found;
  found.add(file.href);
  if (!file.href.endsWith(".ts")) return found;
  for (const [, path] of readFileSync(file, "utf8").matchAll(/["`](\.\.?\/[^"`]+\.(?:js|json))["`]/g)) {
    reachableFrom(new URL(path.replace(/\.js$/, ".ts"), file), found);
  }
  return found;
}

test("a film has a title, a year and an object, and a game has no year", () => {
  const named = { title: z.string().regex(/^\S+( \S+)*$/), object: z.string() };
  const entry = z.discriminatedUnion("kind", [
    z.strictObject({ ...named, kind: z.literal("film"), year: z.int().min(1888).max(2100) }),
    z.strictObject({ ...named, kind: z.literal("game") }),
  ]);
  expect(entries.filter((candidate) => !entry.safeParse(candidate).success)).toEqual([]);
});

test("the catalogue holds hundreds of films and of games", () => {
  expect(films.length).toBeGreaterThan(250);
  expect(games.length).toBeGreaterThan(400);
});

test("every object is conventional, so typing it gives the same object", () => {
  expect(entries.filter(({ object }) => !/^[A-Z\d]+(_[A-Z\d]+)*$/.test(object))).toEqual([]);
  expect(entries.filter(({ object }) => toObjectName(object) !== object)).toEqual([]);
});

test("every object derives from its title and year", () => {
  expect(entries.filter((entry) => entry.object !== expectedObject(entry))).toEqual([]);
});

test("every film ends in its year", () => {
  expect(films.filter(({ object, year }) => !object.endsWith(`_${year}`))).toEqual([]);
});

test("what looks like a Roman numeral is left only where it is a letter or a word", () => {
  const left = entries.filter(({ object }) => object.split("_").some((word) => ROMAN_NUMERAL.test(word)));
  expect(left.map(({ title }) => title).sort()).toEqual(NO_NUMERAL);
});

test("no two entries share an object, even with the underscores left out", () => {
  const names = entries.map(({ object }) => object.replaceAll("_", ""));
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});

test("entries are sorted by kind and object", () => {
  const keys = entries.map(({ kind, object }) => `${kind} ${object}`);
  expect(keys).toEqual(keys.toSorted());
});

test("the library's root export does not load the catalogue", () => {
  const reachable = reachableFrom(new URL("../../src/index.ts", import.meta.url));
  // Only other modules import day.ts, so finding it shows that the walk goes deep.
  expect(reachable).toContain(new URL("../../src/core/day.ts", import.meta.url).href);
  expect(reachable).not.toContain(CATALOGUE.href);
});
