import { columnNamed } from "./columns.js";
import type { Line } from "./raw-list.js";

const LINES_SEARCHED = 20;
const LINES_SEARCHED_AFTER_BLANK = 500;
const COLUMNS_SEARCHED = 100;

export interface Header extends Line {
  delimiter: string;
  columns: number;
  /** How many different fields the columns name. Those that only give away the kind count as one. */
  fields: number;
  saysObject: boolean;
  /** Or else it only heads a list of titles, or is the first of them. */
  headsTable: boolean;
}

/** The line and delimiter that name most fields, the object among them. A lone "Name" further down is a title. */
export function findHeader(lines: Line[], delimiters: string[], saysCsv: boolean): Header | undefined {
  const candidates: Header[] = [];
  const seen = new Set<string>();
  for (const [index, { line, text }] of lines.slice(0, LINES_SEARCHED_AFTER_BLANK).entries()) {
    const followsBlank = lines[index - 1]?.line !== line - 1;
    if (index >= LINES_SEARCHED && !followsBlank) continue;
    for (const delimiter of delimiters) {
      const names = text.split(delimiter, COLUMNS_SEARCHED);
      const fields = new Set(names.flatMap((name) => columnNamed(name) ?? []).map(({ field }) => field));
      const saysObject = index < LINES_SEARCHED && names.some((name) => /^\W{0,2}object\W{0,2}$/i.test(name));
      // In a text file "Game, Set and Match" is a title, unless the line below has columns too.
      const opensColumns =
        names.length > 1 &&
        !seen.has(delimiter) &&
        (saysCsv || (followsBlank && lines[index + 1]?.text.includes(delimiter) === true));
      if (names.length > 1) seen.add(delimiter);
      const headsTable = fields.size > 1 || opensColumns || (index === 0 ? saysCsv : saysObject);
      if (fields.has("object") && (headsTable || index === 0)) {
        candidates.push({ line, text, delimiter, columns: names.length, fields: fields.size, saysObject, headsTable });
      }
    }
  }
  return candidates.sort(
    (a, b) => b.fields - a.fields || b.columns - a.columns || Number(b.saysObject) - Number(a.saysObject),
  )[0];
}
