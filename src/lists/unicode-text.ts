import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { UserError } from "../errors/user-error.js";

/** UTF-32 comes first because its mark starts with that of UTF-16. */
const BYTE_ORDER_MARKS: [hex: string, encoding: string][] = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];
const SPREADSHEET_MARKS = ["504b0304", "d0cf11e0"];

/** A file's text without its byte-order mark, or undefined if it is in a code page. Throws if it is no text. */
export function unicodeText(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  if (SPREADSHEET_MARKS.includes(start)) throw new UserError("file.archive");
  const encoding = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1] ?? unmarkedEncoding(bytes);
  const text = iconv.decode(bytes, encoding ?? "latin1").replace(/^\ufeff+/, "");
  if (text.includes("\0") || /^(%PDF|\{\\rtf)/.test(text)) throw new UserError("file.notText");
  return encoding && text;
}

function unmarkedEncoding(bytes: Buffer): string | undefined {
  // In UTF-16, digits, spaces and line ends all have a zero byte, on the side that gives the byte order away.
  const zeros = [0, 1].map((side) => bytes.subarray(0, 512).filter((byte, at) => byte === 0 && at % 2 === side).length);
  const [even = 0, odd = 0] = zeros;
  if (bytes.length % 2 === 0 && Math.abs(even - odd) > Math.min(bytes.length, 512) / 16) {
    return odd > even ? "utf-16le" : "utf-16be";
  }
  return isUtf8(bytes) ? "utf-8" : undefined;
}
