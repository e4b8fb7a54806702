import { CATALOGUE } from "./catalogue.js";
import { plainName } from "./keys.js";
import type { Find, NameIndex } from "./name-index.js";
import { KINDS, type Reading, readingsOf } from "./readings.js";
import { respellings } from "./respellings.js";
import { catalogueIndex } from "./titles.js";
import { isSlip, mayBeTypo } from "./typos.js";

/** The objects that one asker may be told of, besides the catalogue's. */
export interface Scope {
  indexes: NameIndex[];
  watched: ReadonlySet<string>;
  serversOf(object: string): number;
}

type Search = (index: NameIndex, typed: Reading) => Find[];

/** The catalogue's objects that have this name as a title, with whatever year, kind or edition follows it. */
export function meantBy(name: string): string[] {
  const found = readingsOf(plainName(name)).map((typed) => catalogueIndex().called(typed));
  const things = found.find((entries) => entries.length > 0) ?? [];
  // The first film of a series goes before its sequels.
  things.sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) || (a.year ?? 0) - (b.year ?? 0));
  // STALKER is the film's own title, and only a short one of the game.
  const isOwnTitle = (object: string): number => Number(object.replace(/_\d{4}$/, "") === name);
  return things.map(({ object }) => object).sort((a, b) => isOwnTitle(b) - isOwnTitle(a));
}

/** All that a name, or the start of one, may mean, with the name itself among them. The best reasons come first. */
export function* suggestions(name: string, scope: Scope): Generator<string> {
  const readings = readingsOf(plainName(name));
  const search = (find: Search): Find[] => searchAll(readings, scope, find);
  const ranked = (finds: Find[]): string[] => byStanding(finds, name, scope);

  if (CATALOGUE.has(name)) yield name;
  // What has a sequel is a title.
  const isKnown = scope.watched.has(name) || scope.serversOf(name) > 0 || CATALOGUE.has(`${name}_2`);
  yield* bySpelling([...(isKnown ? [name] : []), ...sameThings(name, scope)], scope);
  yield* ranked(search((index, typed) => index.startingWith(typed)));
  yield* likelierThan(name, scope);
  const withWords = search((index, typed) => index.withWords(typed));
  const { words } = readings[0];
  yield* ranked(withWords.filter(({ object, typos }) => typos === 0 && words.some((word) => object.includes(word))));
  const near = search((index, typed) => index.near(typed, mayBeTypo));
  // A short name with a typo is too often another thing to go before what was typed.
  if (readings.every((typed) => typed.words.join("").length >= 7)) yield* ranked(near);
  yield name;
  // Among thousands of titles in six languages, some are always near by chance.
  if (meantBy(name).length === 0) yield* ranked([...withWords, ...near]);
  yield* [...scope.watched].filter((object) => object.includes(name));
}

/** Only what whoever chose this object very likely meant instead, best first. */
export function likelierThan(name: string, scope: Scope): string[] {
  if (CATALOGUE.has(name)) return [];
  const meant = meantBy(name);
  const same = sameThings(name, scope);
  const found = same.length > 0 ? same : mistyped(name, scope);
  const isLikelier = (other: string): boolean =>
    meant.includes(other) || scope.serversOf(other) >= scope.serversOf(name);
  return bySpelling((found.length > 0 ? found : respellings(name)).filter(isLikelier), scope);
}

function sameThings(name: string, { indexes }: Scope): string[] {
  const others = readingsOf(plainName(name)).flatMap((typed) => indexes.flatMap((index) => index.called(typed)));
  return [...meantBy(name), ...others.map(({ object }) => object)].filter((object) => object !== name);
}

/** Those that take the fewest typos. */
function mistyped(name: string, scope: Scope): string[] {
  const finds = searchAll(readingsOf(plainName(name)), scope, (index, typed) => {
    const realWords = typed.words.every((word) => catalogueIndex().hasWord(word));
    return index.near(typed, (typo) => isSlip(typo, typed.words.join(""), realWords));
  }).filter(({ object }) => object !== name);
  const fewest = Math.min(...finds.map(({ typos }) => typos));
  return finds.filter(({ typos }) => typos === fewest).map(({ object }) => object);
}

function searchAll(readings: Reading[], scope: Scope, find: Search): Find[] {
  return [catalogueIndex(), ...scope.indexes].flatMap((index) => readings.flatMap((typed) => find(index, typed)));
}

/** Among the spellings of one thing, servers decide, and then the catalogue. */
function bySpelling(objects: string[], { serversOf }: Scope): string[] {
  return [...new Set(objects)].sort(
    (a, b) => serversOf(b) - serversOf(a) || Number(CATALOGUE.has(b)) - Number(CATALOGUE.has(a)),
  );
}

/** Among different things, closeness decides, and then how likely the asker is to want each. */
function byStanding(finds: Find[], name: string, { watched, serversOf }: Scope): string[] {
  return finds
    .map(({ object, typos }) => ({
      object,
      typos,
      isWatched: Number(watched.has(object)),
      servers: serversOf(object),
      // A find through another language's title is more often by chance.
      fame: 2 * Number(object.includes(name)) + Number(CATALOGUE.get(object)?.isStarred ?? false),
    }))
    .sort(
      (a, b) =>
        a.typos - b.typos ||
        b.isWatched - a.isWatched ||
        b.servers - a.servers ||
        b.fame - a.fame ||
        a.object.length - b.object.length,
    )
    .map(({ object }) => object);
}
