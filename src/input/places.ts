import ROWS from "./places.json" with { type: "json" };

/** A city, or as much of a region or country as has one zone. */
export interface Place {
  /** Empty for a country. */
  name: string;
  /** Its ISO code. */
  country: string;
  timezone: string;
  /** How many people it stands for. It is 0 under the names of a zone, such as CET. */
  size: number;
}

/** Letters that have no accent to take off. */
const PLAIN_LETTERS: Record<string, string> = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ı: "i" };

/** Lets "sao paulo" find São Paulo, and "St. Louis" Saint Louis. */
export function placeKey(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\bsaint\b/g, "st")
    .replace(/[ßæœøłđı]/g, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .replace(/[^\p{L}\d]|\p{Lm}/gu, "");
}

/** The largest first. */
export function placesNamed(key: string): Place[] {
  return [...placesWith(` ${key} `)];
}

/** The states that addresses shorten so, such as TX. Such a code alone names no place: CA is Canada too. */
export function placesWithCode(key: string): Place[] {
  return [...placesWith(` ${key.toUpperCase()} `)];
}

/** Those of that name, then those whose main name starts so, whose other names do, and whose names hold it. */
export function* placesLike(key: string): Generator<Place> {
  const rows = ROWS.filter((row) => row.includes(key));
  for (const part of [` ${key} `, `| ${key}`, ` ${key}`, key]) yield* placesWith(part, rows);
}

/**
 * The build writes the rows (`scripts/gather-places.js`), as `name|country|zone|size| key key `, the main name first.
 * Going through them takes a few milliseconds, where an index would slow every start.
 */
function* placesWith(part: string, rows: string[] = ROWS): Generator<Place> {
  for (const row of rows) {
    if (!row.includes(part) || !row.includes(part, row.indexOf("| "))) continue;
    const [name = "", country = "", timezone = "", size] = row.split("|");
    yield { name, country, timezone, size: Number(size) };
  }
}
