import { UserError } from "../errors/user-error.js";
import { columnNamed } from "./columns.js";
import { type Heading, titlesAmong } from "./markdown-headings.js";
import { BULLET, cellsIn, titleIn } from "./markdown-text.js";
import { isComment, type Line, matching, type RawList, withinLimit } from "./raw-list.js";
import { type Cells, readTable } from "./table.js";
import { readTitleList, requireNoLevels } from "./title-list.js";

const ITEM = new RegExp(`${BULLET.source}|^\\d{1,4}[.)]\\s+|^[-*+]$`);
const TABLE_RULE = /^(?=[-|:\s]+$)(?=.*\|).*-/;
const FRONT_MATTER = /^(---|\+\+\+)$/;
/** Stretches that hold no titles: code, and the comments of HTML and of Obsidian. */
const HIDDEN: [start: RegExp, end: RegExp][] = [
  [/^```[^`]*$/, /^```+$/],
  [/^~~~[^~]*$/, /^~~~+$/],
  [/^<!--(?!.*-->)/, /-->/],
  [/^%%(?!.*%%)/, /%%/],
];
/** A rule, the address of a link, or the title of a callout. */
const NO_TEXT = /^([-*_] ?){3,}$|^\[[^\]]+\]:\s|^\[!\w+\]/;
/** An item that opens a list of its own, or belongs to a table of contents. */
const HEADS_OTHERS = /:[*_]*$|\]\(#[^()]*\)$/;

interface Blocks {
  items: Line[];
  /** Each starts with its header. */
  tables: Line[][];
  prose: Line[];
  headings: Heading[];
  remarks: string[];
}

/** Whatever the file is called, front matter gives it away, or a table's rule, or a heading with tasks or links. */
export function looksLikeMarkdown(lines: Line[]): boolean {
  const has = (sign: RegExp): boolean => lines.some(({ text }) => sign.test(text));
  return frontMatterLength(lines) > 0 || has(TABLE_RULE) || (has(/^#+ /) && has(/^[-*+] \[(?:.\] |\[|.*\]\()/));
}

/** In a text file one `#` starts a comment, but more are a heading's. */
export function isOutline(lines: Line[]): boolean {
  return matching(lines, /^##+ /).length > 1 && matching(lines, ITEM).length === 0;
}

export function isMarkdownBlock(text: string): boolean {
  return ITEM.test(text) || isComment(text);
}

/** The items of lists at any depth, and the rows of tables. Where there are none, the headings or the plain lines. */
export function readMarkdown(lines: Line[]): RawList {
  const { items, tables, prose, headings, remarks } = blocksOf(withinLimit(lines));
  if (items.length + tables.length === 0) {
    const isHeaded = columnNamed(prose[0]?.text ?? "")?.field === "object";
    const titles = isHeaded ? prose.slice(1) : (titlesAmong(headings, prose) ?? prose);
    const list = readTitleList(titles, { exact: false, isHeaded, isMarkdown: true });
    const taken = new Set(list.rows.map(({ line }) => line));
    return {
      ...list,
      remarks: [...textsOf([...headings, ...prose].filter(({ line }) => !taken.has(line))), ...remarks],
    };
  }

  const list: RawList = { rows: [], remarks: [...textsOf([...headings, ...prose]), ...remarks], unknownColumns: [] };
  const titles: Line[] = [];
  for (const { line, text } of items) {
    const title = titleIn(text.replace(ITEM, ""));
    if (title === "" || HEADS_OTHERS.test(text)) list.remarks.push(text);
    else titles.push({ line, text: title });
  }
  requireNoLevels(titles);
  list.rows = titles.map(({ line, text }) => ({ line, fields: { object: text } }));

  for (const table of tables) {
    const read = readMarkdownTable(table);
    list.rows.push(...read.rows);
    list.remarks.push(...read.remarks);
    list.unknownColumns.push(...read.unknownColumns);
  }
  if (list.rows.length === 0 && tables.some((table) => table.length > 1)) throw new UserError("list.noObjectColumn");
  list.rows.sort((a, b) => a.line - b.line);
  return list;
}

/** A table without a column of titles is about something else. */
function readMarkdownTable(lines: Line[]): RawList {
  const records: Cells[] = [];
  let fields: (string | undefined)[] | undefined;
  for (const { line, text } of lines) {
    const cells: string[] = [];
    for (const [at, cell] of cellsIn(text).entries()) {
      cells.push(!fields || fields[at] === "object" || fields[at] === "year" ? titleIn(cell) : cell);
    }
    fields ??= cells.map((name) => columnNamed(name)?.field);
    if (!fields.includes("object")) return { rows: [], remarks: [text], unknownColumns: [] };
    records.push({ line, cells });
  }
  return readTable(records, records[0]?.line ?? 0);
}

/** Goes line by line: the library's lexer keeps no line numbers, and overflows on deep quotes. */
function blocksOf(lines: Line[]): Blocks {
  const blocks: Blocks = { items: [], tables: [], prose: [], headings: [], remarks: [] };
  const body = lines.slice(frontMatterLength(lines));
  let hiddenUntil: RegExp | undefined;
  let tableEnd = -1;
  for (const [index, { line, text: quoted }] of body.entries()) {
    const text = quoted.replace(/^[>\s]+/, "");
    const below = body[index + 1]?.line === line + 1 ? (body[index + 1]?.text.replace(/^[>\s]+/, "") ?? "") : "";
    if (hiddenUntil) {
      if (hiddenUntil.test(text)) hiddenUntil = undefined;
      else blocks.remarks.push(text);
      continue;
    }
    hiddenUntil = HIDDEN.find(([start]) => start.test(text))?.[1];
    if (hiddenUntil || text === "" || NO_TEXT.test(text)) continue;

    if (line === tableEnd + 1 && text.includes("|")) {
      if (!TABLE_RULE.test(text)) blocks.tables.at(-1)?.push({ line, text });
      tableEnd = line;
    } else if (TABLE_RULE.test(below)) {
      blocks.tables.push([{ line, text }]);
      tableEnd = line;
    } else if (ITEM.test(text)) blocks.items.push({ line, text });
    else if (/^#+ /.test(text))
      blocks.headings.push({ line, text: text.replace(/^#+ +/, ""), depth: text.indexOf(" ") });
    else if (/^(=+|--+)$/.test(below)) blocks.headings.push({ line, text, depth: below.startsWith("=") ? 1 : 2 });
    else if (isComment(text) || /^(=+|--)$/.test(text)) blocks.remarks.push(text);
    else blocks.prose.push({ line, text });
  }
  return blocks;
}

/** In lines, with both its rules. */
function frontMatterLength(lines: Line[]): number {
  const [first, second] = lines;
  if (!first || !FRONT_MATTER.test(first.text) || !/^(#|["\p{L}][^:=]*[:=](\s|$))/u.test(second?.text ?? "")) return 0;
  return lines.findIndex(({ text }, index) => index > 0 && (text === first.text || text === "...")) + 1;
}

function textsOf(lines: Line[]): string[] {
  return lines.map(({ text }) => text);
}
