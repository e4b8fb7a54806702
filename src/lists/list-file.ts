import { UserError } from "../errors/user-error.js";
import { codePageText } from "./code-page.js";
import { readTableOrTitles } from "./csv-list.js";
import { readJsonList } from "./json-list.js";
import { LONGEST_LINE, type RawList, withinLimit } from "./raw-list.js";
import { readRdvList } from "./rdv-list.js";
import { unicodeText } from "./unicode-text.js";

/** Files that were joined have a byte-order mark after a line end. */
const LINE_END = /(?:\r\r?\n|[\r\n\u0085\u2028\u2029])\ufeff*/;
/** Blank or not, each takes memory. This has room for a sheet of Excel with all its empty rows. */
const MAX_LINES = 1_100_000;
// biome-ignore lint/suspicious/noControlCharactersInRegex: DOS tools end a file with Ctrl-Z.
const END_MARK = /\x1a\n?$/;
/** The lines around a list that was copied out of a chat. */
const CODE_FENCE = /^```\w*$/gm;

/** Tells a file's encoding and format from its content and its name. `codePage` is set where one had to be assumed. */
export function readListFile(name: string, content: Uint8Array, exact: boolean): RawList & { codePage?: string } {
  // Notepad adds .txt to whatever name it is given.
  const extension = /\.(\w+?)(?:\.txt)?$/.exec(name.toLowerCase())?.[1] ?? "";
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const unicode = unicodeText(bytes);
  if (!isRdv(extension)) refuseOtherFormats(unicode ?? bytes.toString("latin1"), extension);
  const { text, codePage } = unicode === undefined ? codePageText(bytes) : { text: unicode };
  return { ...readText(withPlainLineEnds(text), extension, exact), codePage };
}

function withPlainLineEnds(text: string): string {
  return withinLimit(text.split(LINE_END, MAX_LINES + 1), MAX_LINES)
    .join("\n")
    .replace(END_MARK, "");
}

function refuseOtherFormats(text: string, extension: string): void {
  const start = startOf(isMarkdown(extension) ? text : text.replace(CODE_FENCE, ""));
  const isPage = /^(<!doctype html|<html|<table|MIME-Version:)/i.test(start);
  const isXml = /^<\?xml/i.test(start) || (!isMarkdown(extension) && /^<[!\w][^<>]*>\s*</.test(start));
  // Many sites' "Export to Excel" gives a web page with a table, which Excel opens.
  const isSheet = extension.startsWith("xls")
    ? isPage || start.startsWith("<")
    : (isPage || isXml) && /<table\b/i.test(text);
  if (isSheet) throw new UserError("list.sheet");
  if (isPage || /^BEGIN:VCALENDAR/i.test(start)) throw new UserError("list.page");
  if (isXml || extension === "xml") throw new UserError("list.xml");
}

function readText(file: string, extension: string, exact: boolean): RawList {
  const isFenced = file.startsWith("```") && file.trimEnd().endsWith("```");
  const text = (isMarkdown(extension) || file.startsWith("---")) && !isFenced ? file : file.replace(CODE_FENCE, "");
  if (isRdv(extension)) return readRdvList(text);
  if (extension === "json" || /^(\[\s*(["'{]|\](?!\s+[^\s/]))|\{\s*")/.test(startOf(text))) return readJsonList(text);
  const says = isMarkdown(extension) ? "markdown" : /^[ct]sv$/.test(extension) ? "csv" : undefined;
  return readTableOrTitles(text, says, exact);
}

function isRdv(extension: string): boolean {
  return extension === "rdv" || extension === "randevu";
}

function isMarkdown(extension: string): boolean {
  return extension === "md" || extension === "markdown";
}

/** Without comments. */
function startOf(text: string): string {
  return text
    .slice(0, LONGEST_LINE)
    .replace(/^\/\/.*/gm, "")
    .trimStart();
}
