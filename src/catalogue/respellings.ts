import { CATALOGUE } from "./catalogue.js";

const UNITS = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"];

/** I to XXXIX. Higher numerals are rare in titles and collide with words such as MIX, DC and XL. */
export const NUMERALS: ReadonlyMap<string, string> = new Map(
  Array.from({ length: 39 }, (_, index) => index + 1).map((value) => [
    "X".repeat(Math.floor(value / 10)) + UNITS[value % 10],
    String(value),
  ]),
);

/** How the catalogue's names with a letter that is no numeral begin, such as MEGA_MAN_X. */
const LETTERS = new Set([...CATALOGUE.keys()].flatMap((object) => /^.+_[IVX](?=_|$)/.exec(object) ?? []));
const COUNTED = /^(PART|EPISODE|CHAPTER|VOL|VOLUME|BOOK|ACT|SEASON)$/;
/** No number follows these: THE_X_FILES, THE_KING_AND_I. */
const UNCOUNTED = /^(THE|AN?|AND|OR|OF|AM|WAS|DO|DID|CAN|ME|MYSELF|YOU|[A-Z])$/;
/** Single letters in a row. A last A may be the article of a subtitle: PLAN_B_A_COMEDY. */
const INITIALS = /(?<=^|_)(?:\p{Lu}(?:_\p{Lu}){2,}|\p{Lu}_[^\P{Lu}A]|^[^\P{Lu}I]_A)(?=_|$)/gu;
/** GTA_San_Andreas is kept as typed, because "San_Andreas" has the shape of a video ID. */
const WORDS_AS_VIDEO_ID = /^[A-Z\d_]+_(?=\w{11}$)(?=.*[a-z])(?:(?:[A-Z]?[a-z]+|[A-Z]+|\d+)(?:_|$))+$/;

/**
 * Other ways in which the convention might spell an object that nobody knows. They are only ever suggested, because a
 * program cannot tell Final Fantasy X from Xenoblade Chronicles X.
 */
export function respellings(object: string): string[] {
  if (/^\d{4}$/.test(object)) return [`YEAR_${object}`, `NUMBER_${object}`];
  if (/^\d+$/.test(object)) return [`NUMBER_${object}`];
  if (WORDS_AS_VIDEO_ID.test(object)) return [object.toUpperCase()];
  // Other lower case means an exact name or a video ID, and neither has another spelling.
  if (object !== object.toUpperCase()) return [];

  const words = object.replace(/^(?!THE_)(.+)_THE(_\d{4})?$/, "THE_$1$2").split("_");
  const arabic = words.map((word, index) => (isNumeral(words, index) ? NUMERALS.get(word) : word)).join("_");
  const joined = arabic.replace(INITIALS, (letters) => letters.replaceAll("_", ""));
  return joined === object ? [] : [joined];
}

/** Whether a word of a title is a Roman numeral, and no letter, pronoun or "versus". */
export function isNumeral(words: string[], index: number): boolean {
  const [before, word = "", after] = [words[index - 1], words[index], words[index + 1]];
  if (before === undefined || !NUMERALS.has(word)) return false;
  if (word.length > 1 || COUNTED.test(before)) return true;
  if (UNCOUNTED.test(before) || LETTERS.has(words.slice(0, index + 1).join("_"))) return false;
  const isLast = after === undefined || /^\d+$/.test(after);
  // After a single word it is mostly a letter: PROJECT_X, BATMAN_V_SUPERMAN. ROCKY_V is the exception.
  if (index === 1) return word === "V" && isLast;
  return isLast || (word !== "I" && !/^[B-Z]$/.test(after));
}
