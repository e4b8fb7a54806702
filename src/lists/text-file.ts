import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { UserError } from "../errors/user-error.js";
import { pacer } from "../pacing.js";
import { excerpt } from "../wording/markup.js";

export interface TextFile {
  /** Without a byte-order mark. */
  text: string;
  /** The file does not say how it is encoded and is not UTF-8, so Windows-1252 was assumed. */
  assumedCodePage: boolean;
}

/** UTF-32 comes first because its mark starts with that of UTF-16. */
const BYTE_ORDER_MARKS: [hex: string, encoding: string][] = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];
const SPREADSHEET_MARKS = ["504b0304", "d0cf11e0"];

/** What another code page looks like in Windows-1252: runs of accents, or a stray sign inside a word. */
const NOT_WINDOWS_1252 = /\ufffd|ƒ.ƒ|[¡-ÿŒœŠšŽžŸƒ‚†‡ˆ‰‹›˜]{3}|[a-z][^\0-\x7fß-ÿœšž’‘´–—…·™®“”„«»\u00a0\u00ad][a-z]/;

/** A stretch of text that parts no line end. */
const STRETCH = /.{1,16384}(?:\r{0,2}\n)?\ufeff*/gs;
/** Files that were joined have a byte-order mark after it. */
const LINE_END = /(?:\r\r?\n|[\r\n\u0085\u2028\u2029])\ufeff*/g;

/** Decodes a text file however it was saved, or says why it is none. */
export function readTextFile(content: Uint8Array): TextFile {
  const bytes = Buffer.from(content);
  const start = bytes.toString("hex", 0, 4);
  if (SPREADSHEET_MARKS.includes(start)) throw new UserError("file.archive");
  const encoding = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1] ?? unmarkedEncoding(bytes);
  // iconv-lite loads all its tables at the first use.
  const text = (encoding === "utf-8" ? bytes.toString() : iconv.decode(bytes, encoding)).replace(/^\ufeff+/, "");
  if (text.includes("\0") || /^(%PDF|\{\\rtf)/.test(text)) throw new UserError("file.notText");
  return { text, assumedCodePage: encoding === "windows-1252" };
}

/** The text with every line ending in \n, in small steps. Throws where the assumed code page gives nonsense. */
export async function checkedText({ text, assumedCodePage }: TextFile): Promise<string> {
  const pause = pacer();
  const stretches: string[] = [];
  for (const [stretch] of text.matchAll(STRETCH)) {
    await pause();
    // `replace` would leave a rope of all the lines, for the join below to flatten in one step.
    stretches.push(stretch.split(LINE_END).join("\n"));
  }
  // biome-ignore lint/suspicious/noControlCharactersInRegex: DOS tools end a file with Ctrl-Z.
  const plain = stretches.join("").replace(/\x1a\n?$/, "");

  await pause();
  const misread = assumedCodePage ? plain.search(NOT_WINDOWS_1252) : -1;
  if (misread < 0) return plain;
  let [line, start] = [1, 0];
  for (const { index } of plain.slice(0, misread).matchAll(/\n/g)) {
    await pause();
    [line, start] = [line + 1, index + 1];
  }
  throw new UserError("file.unknownEncoding", { line, text: excerpt(plain.slice(start).split("\n", 1).join()) });
}

function unmarkedEncoding(bytes: Buffer): string {
  // In UTF-16, digits, spaces and line ends all have a zero byte, on the side that gives the byte order away.
  const zeros = [0, 1].map((side) => bytes.subarray(0, 512).filter((byte, at) => byte === 0 && at % 2 === side).length);
  const [even = 0, odd = 0] = zeros;
  if (bytes.length % 2 === 0 && Math.abs(even - odd) > Math.min(bytes.length, 512) / 16) {
    return odd > even ? "utf-16le" : "utf-16be";
  }
  if (isUtf8(bytes)) return "utf-8";
  if (bytes.toString("hex", 0, 3) === "efbbbf" || /[Â-Ã][\x80-¿]|â\x80/.test(bytes.toString("latin1"))) {
    throw new UserError("file.mixedEncodings");
  }
  return "windows-1252";
}
