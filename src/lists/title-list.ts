import { UserError } from "../errors/user-error.js";
import { excerpt } from "../wording/markup.js";
import { BULLET, titleIn } from "./markdown-text.js";
import { isComment, type Line, matching, mostOf, type RawList } from "./raw-list.js";
import { ENDS_IN_LEVEL_CELL } from "./table.js";

const HAS_LEVEL = new RegExp(`${ENDS_IN_LEVEL_CELL.source}|\\blevel ?[:=] ?\\d`, "i");
const LIKE_TABLE_ROW = /^\d{1,2}[;|]|\t|[:=] \d{1,2}$/;
const LIKE_RDV_LINE = /^[^\sa-z]+\s+(?:\d|1[0-6])$/;
const NUMBERING = /^\d{1,4}[.)]\s+/;
/** Titles start like this too, as "2001: A Space Odyssey" does. It is numbering only where it counts up from 1. */
const LOOSE_NUMBERING = /^[#(]?\d{1,4}(?:[.):]\s*(?=\D)|\s+(?:[-–—]\s+)?)/;
/** With a dash it need only rise. */
const DASHED = /^\d{1,3}\s+[-–—]\s/;
const NO_LINE: Line = { line: 0, text: "0" };
const MARKUP = /\]\(|\[\[|^\*\*|^\[.\] /;

interface TitleListSigns {
  exact: boolean;
  /** A heading such as `object` has said that each line is one title. */
  isHeaded: boolean;
  isMarkdown?: boolean;
}

/** One title a line. A number at the end belongs to the title, as in Half-Life 2. */
export function readTitleList(lines: Line[], { exact, isHeaded, isMarkdown }: TitleListSigns): RawList {
  const isUnderlined = /^={3,}$/.test(lines[1]?.text ?? "");
  const isHeading = ({ text }: Line, at: number): boolean =>
    isComment(text) || text.endsWith(":") || (at === 0 && isUnderlined);
  const entries = exact ? lines : lines.filter((line, at) => !isHeading(line, at));
  const numbering = exact ? undefined : numberingOf(entries);
  const isItem = ({ text }: Line): boolean => BULLET.test(text) || numbering?.test(text) === true;
  const isList = numbering !== undefined || (!exact && entries.length > 2 && entries.slice(1).every(isItem));

  const titles: Line[] = [];
  for (const [index, entry] of entries.entries()) {
    if (isList && index === 0 && !isItem(entry)) continue;
    const item = exact ? entry.text : entry.text.replace(BULLET.test(entry.text) ? BULLET : (numbering ?? ""), "");
    const text = !exact && (isMarkdown || isItem(entry) || MARKUP.test(item)) ? titleIn(item) : item;
    if (text !== "") titles.push({ line: entry.line, text });
  }
  if (!isHeaded) {
    requireNoLevels(titles);
    requireNoRdvLines(entries);
  }
  const taken = new Set(titles.map(({ line }) => line));
  return {
    rows: titles.map(({ line, text }) => ({ line, fields: { object: text } })),
    remarks: lines.filter(({ line }) => !taken.has(line)).map(({ text }) => text),
    unknownColumns: [],
  };
}

/** Refuses titles that seem to hold levels, which would end up in the names. */
export function requireNoLevels(titles: Line[]): void {
  const tabular = matching(titles, HAS_LEVEL)[0] ?? mostOf(titles, LIKE_TABLE_ROW)[0];
  if (tabular) throw needsHeader(tabular);
}

export function needsHeader({ line, text }: Line): UserError {
  return new UserError("list.needsHeader", { line, text: excerpt(text) });
}

function requireNoRdvLines(lines: Line[]): void {
  const [first, second] = mostOf(lines, LIKE_RDV_LINE);
  const unclear = matching(lines, /^\S[^\s_]*_\S+\s+\d{1,2}$/)[0] ?? (second && first);
  if (unclear) throw new UserError("list.levelOrTitle", { line: unclear.line, text: excerpt(unclear.text) });
}

/** "1. FC Köln" and "1. FC Union" are not numbered. */
function numberingOf(lines: Line[]): RegExp | undefined {
  const numberOf = ({ text }: Line): number => Number.parseInt(text.replace(/^[#(]/, ""), 10);
  const unbulleted = matching(lines, /^[^-*+•]/);
  const numbered = mostOf(unbulleted, NUMBERING);
  // Markdown lets every item be number 1.
  const starts = new Set(numbered.map(({ text }) => text.split(/\s+/, 2).join()));
  if (new Set(numbered.map(numberOf)).size > 1 || starts.size > 2) return NUMBERING;
  const counting = matching(lines, LOOSE_NUMBERING);
  const follows = (line: Line, at: number): boolean =>
    numberOf(line) === at + 1 || (DASHED.test(line.text) && numberOf(line) > numberOf(counting[at - 1] ?? NO_LINE));
  const isCounting = counting.length >= Math.max(2, lines.length - 1) && counting.every(follows);
  return isCounting ? LOOSE_NUMBERING : undefined;
}
