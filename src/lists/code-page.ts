import { analyse } from "chardet";
import iconv from "iconv-lite";
import { UserError } from "../errors/user-error.js";
import { excerpt } from "../wording/markup.js";

/** Its byte-order mark, or an accent or a quotation mark, in Windows-1252. */
const UTF_8 = /^ï»¿|[ÂÃ][^\0-\x7fÀ-ÿ]|â€/;
/** What another code page looks like in Windows-1252: runs of accents, or a stray sign inside a word. */
const NOT_WINDOWS_1252 = /\ufffd|ƒ.ƒ|[¡-ÿŒœŠšŽžŸƒ‚†‡ˆ‰‹›˜]{3}|[a-z][^\0-\x7fß-ÿœšž’‘´–—…·™®“”„«»\u00a0\u00ad][a-z]/;

const SAMPLE_BYTES = 20_000;
const BETWEEN_WORDS = /[\s\d!-@[-`{-~«»„“”’–—…№™®•]+/;
/** Other code pages give stray signs, or capitals within words. */
const CYRILLIC_WORD = /^(?:[А-ЯЁЄІЇҐ]+|[А-ЯЁЄІЇҐ]?[а-яёєіїґ]+)$/;
/** In Windows-1251 their letters are Cyrillic ones. Hebrew gives no capitals. */
const GREEK = /8859-7|1253/;
const HEBREW = /8859-8|1255/;
/** chardet counts common runs of three letters, so it is seldom this sure of a few titles, and seldom wrong if it is. */
const SURE = 40;

/** Reads a file that is not Unicode as Excel saves it in western Europe or in Russia. Throws if both give nonsense. */
export function codePageText(bytes: Buffer): { text: string; codePage: string } {
  const text = iconv.decode(bytes, "windows-1252");
  const misread = text.search(NOT_WINDOWS_1252);
  if (misread >= 0 && isCyrillic(bytes.subarray(text.lastIndexOf("\n", misread) + 1).subarray(0, SAMPLE_BYTES))) {
    return { text: iconv.decode(bytes, "windows-1251"), codePage: "Windows-1251" };
  }
  if (UTF_8.test(text)) throw new UserError("file.mixedEncodings");
  if (misread < 0) return { text, codePage: "Windows-1252" };

  const above = text.slice(0, misread).replace(/\r\n?/g, "\n");
  const line = above.replace(/.+/g, "").length + 1;
  const start = above.slice(above.lastIndexOf("\n") + 1);
  throw new UserError("file.unknownEncoding", { line, text: excerpt(start + /.*/.exec(text.slice(misread))?.[0]) });
}

function isCyrillic(sample: Buffer): boolean {
  const words = iconv
    .decode(sample, "windows-1251")
    .split(BETWEEN_WORDS)
    .filter((word) => /\P{ASCII}/u.test(word));
  const isSpelled = words.filter((word) => CYRILLIC_WORD.test(word)).length > 0.9 * words.length;
  const [{ name, confidence } = { name: "", confidence: 0 }] = analyse(sample);
  const hasCapitals = words.some((word) => /^[А-Я]/.test(word));
  return isSpelled && !(hasCapitals ? GREEK.test(name) && confidence >= SURE : HEBREW.test(name));
}
