import { stringify } from "csv-stringify/sync";
import { UserError } from "../errors/user-error.js";
import { pacer } from "../pacing.js";
import type { Watch } from "../schedule/watch.js";
import { columnNamed } from "./columns.js";
import { findHeader } from "./csv-header.js";
import { readCsvRecords } from "./csv-records.js";
import { isMarkdownBlock, looksLikeMarkdown, readMarkdown } from "./markdown-list.js";
import { type Line, LONGEST_LINE, linesOf, type RawList } from "./raw-list.js";
import { filled, readTable } from "./table.js";
import { needsHeader, readTitleList } from "./title-list.js";

const DELIMITERS = [",", ";", "\t", "|"];
/** PowerShell starts a table with its type, and Excel may with its delimiter. */
const PREAMBLE = /^\s{0,40}(?:"?#TYPE [A-Z].*|"?sep=(.)"?[,;\t ]*)(?=\n)/i;
/** What a spreadsheet would run as a formula, or turn into a number, a date or a truth value. */
const NEEDS_TEXT_MARK = /^[\s=+\-@'＝＋－＠]|^[\d.,:/E%+-]+$|^(?:true|false)$/i;

/** A table with a header, Markdown, or else a plain list of titles. `says` is what the file's name does. */
export async function readTableOrTitles(
  file: string,
  says: "csv" | "markdown" | undefined,
  exact: boolean,
): Promise<RawList> {
  const [preamble = "", separator] = PREAMBLE.exec(file.slice(0, LONGEST_LINE)) ?? [];
  const text = file.replace(preamble.trim(), "");
  const delimiters = separator ? [separator] : DELIMITERS;

  const lines = await linesOf(text);
  const [first, second] = lines.kept;
  if (says !== "csv" && (await looksLikeMarkdown(lines.kept))) return readMarkdown(lines.all());
  const header = await findHeader(lines.kept, delimiters, says === "csv");
  if (says === "markdown" && (!header?.headsTable || isMarkdownBlock(header.text))) return readMarkdown(lines.all());
  if (header?.headsTable) {
    const records = await readCsvRecords(text, header.delimiter);
    return readTable(records.all(records.kept.findIndex(({ line }) => line === header.line) + 1), header.line);
  }
  if (header?.columns === 1) {
    const list = await readTitleList(lines.all(1).slice(1), { exact, isHeaded: true });
    return { ...list, remarks: [header.text, ...list.remarks] };
  }

  if (columnNamed(first?.text ?? "")?.field === "level" && /^\d/.test(second?.text ?? "")) {
    throw new UserError("list.noObjectColumn");
  }
  const delimiter = delimiters.find((candidate) => first?.text.includes(candidate)) ?? ",";
  return readTitleList(says === "csv" ? await singleColumn(text, delimiter) : lines.all(), { exact, isHeaded: false });
}

async function singleColumn(text: string, delimiter: string): Promise<Line[]> {
  const pause = pacer();
  const lines: Line[] = [];
  for (const { line, cells } of (await readCsvRecords(text, delimiter)).all()) {
    await pause();
    if (filled(cells).length > 1) throw needsHeader({ line, text: cells.join(delimiter) });
    lines.push({ line, text: cells.join("").trim().slice(0, LONGEST_LINE) });
  }
  return lines;
}

/** The `exact` column keeps a name from being converted again, and says that a leading apostrophe marks it as text. */
export function writeCsvList(watches: Pick<Watch, "object" | "level">[]): string {
  const rows = watches.map(({ object, level }) => [
    NEEDS_TEXT_MARK.test(object) ? `'${object}` : object,
    level,
    "true",
  ]);
  // Without the byte-order mark Excel assumes a code page. Without the quotes it may split a name at a semicolon.
  return stringify([["object", "level", "exact"], ...rows], {
    bom: true,
    record_delimiter: "\r\n",
    quoted_match: /\W/,
  });
}
