import { conventionalName } from "../core/object-name.js";

const UNITS = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"];
const NUMBERS = "ONE TWO THREE FOUR FIVE SIX SEVEN EIGHT NINE TEN ELEVEN TWELVE".split(" ");

/** I to XXXIX. Higher numerals are rare in titles and collide with words such as MIX, DC and XL. */
const ROMAN: ReadonlyMap<string, string> = new Map(
  Array.from({ length: 39 }, (_, index) => index + 1).map((value) => [
    "X".repeat(Math.floor(value / 10)) + UNITS[value % 10],
    String(value),
  ]),
);
const SAME_WORDS = new Map([
  ...ROMAN,
  ...NUMBERS.map((word, index) => [word, `${index + 1}`] as const),
  ["VERSUS", "VS"],
]);
/** Words that people leave out. Most stand for an `&`, of which an object keeps no trace. */
const FILLERS = /(?<=_)(?:AND|UND|ET|Y|E|И|THE|PART)_/g;
const ARTICLE = /^(?:THE|AN?)_|_(?:THE|(?<=_.+_)AN?)$/;

/** A title or an object in the convention's words, whatever its case. */
export function plainName(text: string): string {
  return conventionalName(text.toUpperCase().replaceAll("&", " AND ")).replaceAll("Ё", "Е").replaceAll("-", "_");
}

/**
 * What a plain name is filed and looked for under: first as it is written, last without all that people write in
 * several ways. Two names that share a key are one title. `letters` are no numerals, as the X of Mega Man X.
 */
export function keysOf(name: string, letters: readonly string[] = []): string[] {
  const bare = name.replace(ARTICLE, "");
  const words = bare.replace(FILLERS, "").split("_");
  const loose = words.map((word) =>
    ROMAN.has(word) && letters.includes(word) ? word : (SAME_WORDS.get(word) ?? word),
  );
  return [...new Set([name.replaceAll("_", ""), bare.replaceAll("_", ""), loose.join("")])];
}
