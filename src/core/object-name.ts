import { daysInMonth } from "./day.js";

const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
/** Full-width and styled Latin, ligatures, superscripts. NFKC on everything would spell ™ out as TM. */
const LATIN_VARIANTS = /[\p{Script=Latin}\p{Nl}\p{No}\uff01-\uff5e\u{1d400}-\u{1d7ff}]/gu;
const APOSTROPHES = /['‘’‛ʼ`´]/g;
const ISO_DATE = /^(\d{4}|-\d{4,6}|\+\d{5,6})-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$/;
const WITH_VIDEO_ID = /^(.+)_[\w-]{11}$/;

/** Unicode has no decomposition for a stroke. The capital ß is here because ß itself becomes SS. */
// biome-ignore format: a table
const PLAIN_LETTERS: Record<string, string> = {
  Ⱥ: "A", Ƀ: "B", Ȼ: "C", Đ: "D", Ð: "D", Ɇ: "E", Ǥ: "G", Ħ: "H", Ɨ: "I", Ɉ: "J", Ꝁ: "K", Ł: "L",
  Ƚ: "L", Ø: "O", Ᵽ: "P", Ɍ: "R", Ŧ: "T", Ⱦ: "T", Ʉ: "U", Ɏ: "Y", Ƶ: "Z", ẞ: "SS",
};

/**
 * Spells typed text by RANDEVU's naming convention: "No Man's Sky" becomes `NO_MANS_SKY`.
 * Throws a `RangeError` if no letter or digit is left.
 */
export function toObjectName(text: string): string {
  const name = conventionalName(text);
  if (name !== "") return name;
  throw new RangeError("text has no letter or digit; to use it exactly as it is, hash it without toObjectName");
}

/** As `toObjectName`, but empty where that throws. */
export function conventionalName(text: string): string {
  const plain = text.replace(INVISIBLE, "").replace(LATIN_VARIANTS, plainForm).trim();
  return isIsoDate(plain) || endsInVideoId(plain) ? plain : toWords(plain);
}

/** A fraction is a word of its own, or 8½ would read as 81/2. */
function plainForm(character: string): string {
  return character.normalize("NFKC").replace(/^\d+⁄/, " $&");
}

function isIsoDate(text: string): boolean {
  const [, year, month, day] = ISO_DATE.exec(text) ?? [];
  return Number(day) <= daysInMonth(Number(year), Number(month));
}

function endsInVideoId(text: string): boolean {
  const title = WITH_VIDEO_ID.exec(text)?.[1];
  return title !== undefined && (toWords(title) === title || isIsoDate(title));
}

function toWords(text: string): string {
  const spelledOut = text
    .normalize("NFD")
    .toUpperCase()
    .replace(APOSTROPHES, "")
    .replace(/(?<=\p{Script=Latin}|\p{N})\p{M}+/gu, "")
    .replace(/\p{Script=Latin}/gu, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .replace(/(?<=[\p{L}\p{M}])\$+|(?<!\$)\$+(?=\p{L})/gu, (dollars) => "S".repeat(dollars.length))
    .replace(/(?<=[\p{L}\p{M}])\+\+/gu, " PLUS PLUS ")
    .replace(/(?<=[\p{L}\p{M}])#/gu, " SHARP ")
    // Once more, for a mark on a `$` that has just become a letter.
    .replace(/(?<=\p{Script=Latin})\p{M}+/gu, "");
  const words = spelledOut.match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu) ?? [];
  return words.join("_").normalize("NFC");
}
