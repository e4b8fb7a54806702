import type { Watch } from "../../schedule/watch.js";
import { ignoredNotice, isComment, linesOf, type RawList, type RawRow } from "./raw-list.js";

/** The format of RANDEVU's original program: on each line an object, white space and a level. */
export function readRdvList(text: string): RawList {
  const rows: RawRow[] = [];
  const comments: string[] = [];
  for (const { line, text: row } of linesOf(text)) {
    const [object, level, more] = row.split(/\s+/, 3);
    const lacksLevel = !/^\S+\s+\d{1,2}$/.test(row);
    if (lacksLevel && (isComment(row) || row.startsWith("#"))) {
      comments.push(row);
    } else if (more !== undefined || (lacksLevel && /[,;](\d{1,2}|level)$/i.test(row))) {
      rows.push({
        line,
        fields: {},
        mistake: "A line of an .rdv file is one object without spaces, a space, and its level.",
      });
    } else {
      rows.push({ line, fields: { object, level, exact: "true" } });
    }
  }
  return { rows, notices: ignoredNotice("comments", comments) };
}

export function fitsRdvList(object: string): boolean {
  return !/\s/.test(object);
}

export function writeRdvList(watches: Pick<Watch, "object" | "level">[]): string {
  return watches.map(({ object, level }) => `${object} ${level}\n`).join("");
}
