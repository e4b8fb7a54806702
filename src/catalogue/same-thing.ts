import { CATALOGUE } from "./catalogue.js";
import type { Known, Match, NameIndex } from "./name-index.js";
import { initialsOf, readingsOf, type Spelling } from "./spelling.js";
import { typosBetween } from "./typos.js";

/** The other known objects that a name almost surely means, with the typos it takes. A doubt leaves one out. */
export function sameThings(name: string, indexes: NameIndex[]): Match[] {
  const readings = readingsOf(name);
  if (readings[0].core === "") return [];
  const matches = readings.flatMap((typed) =>
    indexes
      .flatMap((index) => index.near(typed, typosAllowed(typed.core)))
      .filter(
        ({ known, typos }) =>
          known.object !== name && isSamePart(typed, known) && (typos === 0 || isSlip(typed, known)),
      ),
  );
  if (matches.length === 0) return completion(name, readings[0], indexes);
  const isRight = CATALOGUE.has(name) || matches.some(({ known, typos }) => typos === 0 && CATALOGUE.has(known.object));
  return isRight ? matches.filter(({ typos }) => typos === 0) : matches;
}

function typosAllowed(text: string): number {
  const letters = text.replace(/\d/g, "").length;
  return letters >= 7 ? 2 : letters >= 4 ? 1 : 0;
}

/** A sequel or a remake is another thing. Sources differ by a year on when a film came out. */
function isSamePart(typed: Spelling, known: Known): boolean {
  const leeway = CATALOGUE.has(known.object) ? 1 : 0;
  const isSameYear = typed.year === undefined || Math.abs(typed.year - (known.year ?? 0)) <= leeway;
  return typed.digits === known.digits && isSameYear;
}

/** Whether the difference looks like a slip of the fingers, and not like another title. */
function isSlip(typed: Spelling, known: Spelling): boolean {
  // PREDATORS, MEGA_MAN and DRAGON_BALL_GT are no typos for PREDATOR, MEGA_MAN_X and DRAGON_BALL_Z.
  if (typed.core === `${known.core}S` || tagOf(typed) !== tagOf(known)) return false;
  if (typed.year !== undefined) return typed.year === known.year;
  const hasOtherSpaces = typed.words.length !== known.words.length || typed.core.startsWith("THE");
  if (hasOtherSpaces) {
    return typed.keys.some((key) => known.keys.some((right) => isSlipIn(key, right)));
  }
  return typed.words.every((word, index) => {
    const right = known.words[index] ?? "";
    // The other words vouch for a short one, unless it only rhymes: NIGHT_CLUB.
    const isVouchedFor = known.core.length >= (right.length > 3 ? 7 : 12) && word.slice(1) !== right.slice(1);
    return isSlipIn(word, right) || (isVouchedFor && typosBetween(word, right) === 1);
  });
}

/** A short word with another letter is mostly another word: DOOR, SQUID. Swapped and doubled letters are slips. */
function isSlipIn(word: string, right: string): boolean {
  const [forOne, forTwo] = word[0] === right[0] ? [6, 9] : [7, 12];
  const hasSameLetters = sorted(word) === sorted(right) || undoubled(word) === undoubled(right);
  return typosBetween(word, right) <= (hasSameLetters || right.length >= forTwo ? 2 : right.length >= forOne ? 1 : 0);
}

function sorted(word: string): string {
  return [...word].sort().join("");
}

function undoubled(word: string): string {
  return word.replace(/(.)\1+/g, "$1");
}

function tagOf({ words }: Spelling): string | undefined {
  return /[^_]{2}_([A-Z]{1,2})$/.exec(words.join("_"))?.[1];
}

/** The one object whose last word the name breaks off in, near its end. */
function completion(name: string, typed: Spelling, indexes: NameIndex[]): Match[] {
  const begun = typed.core.length < 5 ? [] : indexes.flatMap((index) => index.startingWith(typed));
  const [known, ...others] = begun.filter(({ object }) => object !== name);
  if (!known || others.some(({ object }) => object !== known.object) || !isSamePart(typed, known)) return [];
  const missing = known.core.length - typed.core.length;
  const isNearEnd = missing < (known.words.at(-1)?.length ?? 0) && missing <= Math.min(3, known.core.length / 3);
  return isNearEnd ? [{ known, typos: missing }] : [];
}

/** The catalogue's one object that the name is short for: by its initials, or by its first or last words. */
export function shortFor(name: string, catalogue: NameIndex): string | undefined {
  const found = readingsOf(name).flatMap((typed) =>
    catalogue.withWords(typed.words, () => 0).flatMap(({ known }) => (isShortFor(typed, known) ? known.object : [])),
  );
  return new Set(found).size === 1 ? found[0] : undefined;
}

function isShortFor(typed: Spelling, known: Known): boolean {
  if (typed.core === initialsOf(known)) return typed.year === undefined && /^\w{4,}$|^\w\w\d$/.test(typed.core);
  const [part, whole] = [typed, known].map(({ words }) => `_${words.join("_")}_`);
  const isAtAnEnd = part !== undefined && (whole?.startsWith(part) || whole?.endsWith(part));
  return (
    isAtAnEnd === true &&
    typed.core.length >= 9 &&
    known.core.length > typed.core.length + 3 &&
    isSamePart(typed, known)
  );
}
