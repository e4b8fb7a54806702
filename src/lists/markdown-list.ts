import { UserError } from "../errors/user-error.js";
import { pacer } from "../pacing.js";
import { columnNamed } from "./columns.js";
import { BULLET, cellsIn, titleIn } from "./markdown-text.js";
import { isComment, type Line, type RawList } from "./raw-list.js";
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
  remarks: string[];
}

/** Whatever the file is called, front matter gives it away, or a table's rule, or a heading with tasks or links. */
export async function looksLikeMarkdown(lines: Line[]): Promise<boolean> {
  await pacer()();
  const has = (sign: RegExp): boolean => lines.some(({ text }) => sign.test(text));
  return frontMatterLength(lines) > 0 || has(TABLE_RULE) || (has(/^#+ /) && has(/^[-*+] \[(?:.\] |\[|.*\]\()/));
}

export function isMarkdownBlock(text: string): boolean {
  return ITEM.test(text) || isComment(text);
}

/** The items of lists at any depth, and the rows of tables. Only where there are none is each plain line a title. */
export async function readMarkdown(lines: Line[]): Promise<RawList> {
  const { items, tables, prose, remarks } = await blocksOf(lines);
  if (items.length + tables.length === 0) {
    const isHeaded = columnNamed(prose[0]?.text ?? "")?.field === "object";
    const list = await readTitleList(prose.slice(Number(isHeaded)), { exact: false, isHeaded, isMarkdown: true });
    return { ...list, remarks: [...remarks, ...list.remarks] };
  }

  const pause = pacer();
  const list: RawList = { rows: [], remarks: [...remarks, ...prose.map(({ text }) => text)], unknownColumns: [] };
  const titles: Line[] = [];
  for (const { line, text } of items) {
    await pause();
    const title = titleIn(text.replace(ITEM, ""));
    if (title === "" || HEADS_OTHERS.test(text)) list.remarks.push(text);
    else titles.push({ line, text: title });
  }
  await requireNoLevels(titles);
  list.rows = titles.map(({ line, text }) => ({ line, fields: { object: text } }));

  for (const table of tables) {
    const read = await readMarkdownTable(table);
    list.rows.push(...read.rows);
    list.remarks.push(...read.remarks);
    list.unknownColumns.push(...read.unknownColumns);
  }
  if (list.rows.length === 0 && tables.some((table) => table.length > 1)) throw new UserError("list.noObjectColumn");
  list.rows.sort((a, b) => a.line - b.line);
  return list;
}

/** A table without a column of titles is about something else. */
async function readMarkdownTable(lines: Line[]): Promise<RawList> {
  const pause = pacer();
  const records: Cells[] = [];
  let fields: (string | undefined)[] | undefined;
  for (const { line, text } of lines) {
    const cells: string[] = [];
    for (const [at, cell] of cellsIn(text).entries()) {
      await pause();
      cells.push(!fields || fields[at] === "object" || fields[at] === "year" ? titleIn(cell) : cell);
    }
    fields ??= cells.map((name) => columnNamed(name)?.field);
    if (!fields.includes("object")) return { rows: [], remarks: [text], unknownColumns: [] };
    records.push({ line, cells });
  }
  return readTable(records, records[0]?.line ?? 0);
}

/** Goes line by line: the lexer takes a document in one step, keeps no line numbers, and overflows on deep quotes. */
async function blocksOf(lines: Line[]): Promise<Blocks> {
  const pause = pacer();
  const blocks: Blocks = { items: [], tables: [], prose: [], remarks: [] };
  const body = lines.slice(frontMatterLength(lines));
  let hiddenUntil: RegExp | undefined;
  let tableEnd = -1;
  for (const [index, { line, text: quoted }] of body.entries()) {
    await pause();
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
    else if (isComment(text) || /^(=+|--+)$/.test(below) || /^(=+|--)$/.test(text)) blocks.remarks.push(text);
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
