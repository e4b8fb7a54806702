import { CsvError, parse } from "csv-parse/sync";
import { decodeHTMLStrict } from "entities/decode";
import { UserError } from "../errors/user-error.js";
import { columnNamed } from "./columns.js";
import { findHeader } from "./csv-header.js";
import { isMarkdownBlock, isOutline, looksLikeMarkdown, readMarkdown } from "./markdown-list.js";
import { type Line, LONGEST_LINE, linesOf, MAX_ROWS, type RawList, withinLimit } from "./raw-list.js";
import { type Cells, filled, readTable } from "./table.js";
import { needsHeader, readTitleList } from "./title-list.js";

const DELIMITERS = [",", ";", "\t", "|"];
/** PowerShell starts a table with its type, and Excel may with its delimiter. */
const PREAMBLE = /^\s{0,40}(?:"?#TYPE [A-Z].*|"?sep=(.)"?[,;\t ]*)(?=\n)/i;
const MAX_COLUMNS = 500;

/** A table with a header, Markdown, or else a plain list of titles. `says` is what the file's name does. */
export function readTableOrTitles(file: string, says: "csv" | "markdown" | undefined, exact: boolean): RawList {
  const [preamble = "", separator] = PREAMBLE.exec(file.slice(0, LONGEST_LINE)) ?? [];
  const text = file.replace(preamble.trim(), "");
  const delimiters = separator ? [separator] : DELIMITERS;

  const lines = linesOf(text);
  if (says !== "csv" && looksLikeMarkdown(lines)) return readMarkdown(lines);
  const header = findHeader(lines, delimiters, says === "csv");
  const isNote = says === "markdown" || (!says && !exact && isOutline(lines));
  if (isNote && (!header?.headsTable || isMarkdownBlock(header.text))) return readMarkdown(lines);
  if (header?.headsTable) return readTable(recordsOf(text, header.delimiter), header.line);
  if (header?.columns === 1) {
    const list = readTitleList(withinLimit(lines).slice(1), { exact, isHeaded: true });
    return { ...list, remarks: [header.text, ...list.remarks] };
  }

  const [first = "", second = ""] = lines.slice(0, 2).map(({ text }) => decodeHTMLStrict(text));
  if (columnNamed(first)?.field === "level" && /^\d/.test(second)) throw new UserError("list.noObjectColumn");
  const delimiter = delimiters.find((candidate) => first.includes(candidate)) ?? ",";
  return readTitleList(says === "csv" ? singleColumn(text, delimiter) : withinLimit(lines), { exact, isHeaded: false });
}

function singleColumn(text: string, delimiter: string): Line[] {
  return recordsOf(text, delimiter).map(({ line, cells }) => {
    if (filled(cells).length > 1) throw needsHeader({ line, text: cells.join(delimiter) });
    return { line, text: cells.join("").trim().slice(0, LONGEST_LINE) };
  });
}

/** Those that are not blank. */
function recordsOf(text: string, delimiter: string): Cells[] {
  const records: Cells[] = [];
  let [end, emptyLines] = [0, 0];
  const nextLine = (emptyNow: number): number => end + 1 + emptyNow - emptyLines;
  try {
    // A spreadsheet may save a million empty rows, which must not count as rows.
    parse(text.replace(/^[ \t,;|]+$/gm, ""), {
      delimiter,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      skip_empty_lines: true,
      ignore_last_delimiters: MAX_COLUMNS,
      to: MAX_ROWS + 1,
      on_record: (cells, { lines, empty_lines }) => {
        records.push({ line: nextLine(empty_lines), cells });
        [end, emptyLines] = [lines, empty_lines];
        return cells;
      },
    });
  } catch (error) {
    throw error instanceof CsvError
      ? new UserError("list.openQuote", { line: nextLine(Number(error.empty_lines)) })
      : error;
  }
  return withinLimit(records).filter(({ cells }) => filled(cells).length > 0);
}
