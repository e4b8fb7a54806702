import { conventionalName } from "../core/object-name.js";
import { CATALOGUE } from "./catalogue.js";
import { isNumeral, NUMERALS } from "./respellings.js";

const YEAR = /(?:(?<=.)_|(?<=[A-Z]))((?:18[89]|19\d|20[0-3])\d)(?:_THE|_FILM|_MOVIE)?$/;
const EDITION = new RegExp(
  "(?<!^THE)(?:_THE)?_(?:" +
    "(?:GAME_OF_THE_YEAR|\\d+TH_ANNIVERSARY|[A-Z]+)_EDITION|GAME_OF_THE_YEAR|" +
    "(?:DIRECTORS|FINAL|EXTENDED|THEATRICAL|ULTIMATE)_CUT|" +
    "GOTY|HD|4K|REMASTER(?:ED)?|REDUX|DELUXE|PREMIUM|ANNIVERSARY|DEFINITIVE|ENHANCED|EXTENDED|COMPLETE|UNRATED|UNCUT" +
    ")(?=(?:_\\d{4})?$)",
);
/** Words that people leave out or move. An `&` has vanished by now. */
const FILLERS = new Set(["THE", "TEH", "AND", "PART"]);
const ARTICLE = /^(?:THE|AN?)_|_(?:THE|(?<=_.+_)AN?)$/;
const NUMBER_WORDS = "ONE TWO THREE FOUR FIVE SIX SEVEN EIGHT NINE TEN ELEVEN TWELVE".split(" ");
const SAME_WORDS = new Map([
  ...NUMBER_WORDS.map((word, index) => [word, String(index + 1)] as const),
  ["VERSUS", "VS"],
]);

/** A name without all that people write in several ways. */
export interface Spelling {
  /** Those that carry meaning, with numbers in digits. */
  words: string[];
  /** The words run together. Two names with the same one, and the same year, mean the same thing. */
  core: string;
  /** The ways to type it, without spaces and without the year. The first is the way in which it is written. */
  keys: string[];
  year: number | undefined;
  /** Those of the title. They tell a sequel from a typo. */
  digits: string;
}

/** With `keepYear`, a number at the end stays part of the title, as it does in BATTLEFIELD_1942. */
export function spellingOf(object: string, keepYear: boolean = CATALOGUE.get(object)?.kind === "game"): Spelling {
  const name = /^[A-Z\d_]+$/.test(object) ? object : conventionalName(object.toUpperCase());
  const plain = CATALOGUE.has(object) ? name : name.replace(EDITION, "").replace(EDITION, "");
  const dated = keepYear ? null : YEAR.exec(plain);
  const title = plain.slice(0, dated?.index);
  const bare = title.replace(ARTICLE, "");
  const all = bare
    .split("_")
    .map((word, index, words) => (isNumeral(words, index) ? NUMERALS : SAME_WORDS).get(word) ?? word);
  const meaningful = all.filter((word) => !FILLERS.has(word));
  const words = meaningful.length > 0 ? meaningful : all;
  const core = words.join("");
  return {
    words,
    core,
    keys: [...new Set([title.replaceAll("_", ""), bare.replaceAll("_", ""), core])],
    year: dated ? Number(dated[1]) : undefined,
    digits: core.replace(/\D/g, ""),
  };
}

/** Typed text may end in a year, or in a number that only looks like one. */
export function readingsOf(name: string): [Spelling, ...Spelling[]] {
  const dated = spellingOf(name, false);
  return dated.year === undefined ? [dated] : [dated, spellingOf(name, true)];
}

/** GTA5 for GRAND_THEFT_AUTO_5. */
export function initialsOf({ words }: Spelling): string {
  return words.map((word) => (/^\d/.test(word) ? word : word[0])).join("");
}

/** What else people call an entry of the catalogue: its title with "and", QUAKE_3 for QUAKE_3_ARENA, and GTA5. */
export function nicknamesOf(object: string, spelling: Spelling): Spelling[] {
  const title = CATALOGUE.get(object)?.title;
  if (title === undefined) return [];
  const names = [
    title.includes("&") && title.replaceAll("&", " and "),
    /^.+?_\d(?=_[A-Z]{2})|^\d{4}(?=_[A-Z])/.exec(object)?.[0],
    /^[A-Z]\w[A-Z]+\d$/.exec(initialsOf(spelling))?.[0],
  ];
  return names.flatMap((name) => (name ? { ...spellingOf(name), year: spelling.year } : []));
}
