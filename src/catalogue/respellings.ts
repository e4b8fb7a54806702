import { NUMERALS } from "./keys.js";

/** A lone I or X is too often a word or a letter, and so are V, VI and XI before the end. */
const NUMERAL = /(?<=_)(?![VX]I_\D)(?:[IVX]{2,}(?=_|$)|V$)/g;
const INITIALS = /(?<=^|_)\p{Lu}(?:_\p{Lu}){2,}(?=_|$)/gu;
/** GTA_San_Andreas is kept as typed, because "San_Andreas" has the shape of a video ID. */
const WORDS_AS_VIDEO_ID = /^[A-Z\d_]+_(?=\w{11}$)(?=.*[a-z])(?:(?:[A-Z]?[a-z]+|[A-Z]+|\d+)(?:_|$))+$/;

/** How the convention would rather spell an object that nobody knows. */
export function respellings(object: string): string[] {
  if (/^\d{4}$/.test(object)) return [`YEAR_${object}`, `NUMBER_${object}`];
  if (/^\d+$/.test(object)) return [`NUMBER_${object}`];
  if (WORDS_AS_VIDEO_ID.test(object)) return [object.toUpperCase()];
  // Other lower case means an exact name or a video ID, and neither has another spelling.
  if (object !== object.toUpperCase()) return [];
  const respelled = object
    .replace(/^(?!THE_)(.+)_THE(_\d{4})?$/, "THE_$1$2")
    .replace(INITIALS, (letters) => letters.replaceAll("_", ""))
    .replace(NUMERAL, (word) => NUMERALS.get(word) ?? word);
  return respelled === object ? [] : [respelled];
}
