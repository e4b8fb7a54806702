import { fieldNamed, linesOf } from "./raw-list.js";

const LINES_SEARCHED = 20;
const COLUMNS_SEARCHED = 100;

export interface Header {
  line: number;
  delimiter: string;
  columns: number;
  /** How many of the columns name a field. */
  fields: number;
}

/** The line and delimiter that name most fields, the object among them. A lone "Name" further down is a title. */
export function findHeader(text: string, delimiters: string[]): Header | undefined {
  const candidates = linesOf(text, LINES_SEARCHED).flatMap(({ line, text: row }, index) =>
    delimiters.flatMap((delimiter) => {
      const names = row.split(delimiter, COLUMNS_SEARCHED);
      const fields = names.map(fieldNamed).filter(Boolean);
      const saysObject = names.some((name) => /^\W{0,2}object\W{0,2}$/i.test(name));
      const convincing = fields.includes("object") && (index === 0 || fields.length > 1 || saysObject);
      return convincing ? { line, delimiter, columns: names.length, fields: fields.length, saysObject } : [];
    }),
  );
  return candidates.sort(
    (a, b) => b.fields - a.fields || b.columns - a.columns || Number(b.saysObject) - Number(a.saysObject),
  )[0];
}
