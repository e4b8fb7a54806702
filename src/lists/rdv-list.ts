import { say } from "../wording/text.js";
import { isComment, linesOf, type RawList, withinLimit } from "./raw-list.js";

/** The format of RANDEVU's original program: on each line an object, white space and a level. */
export function readRdvList(text: string): RawList {
  const list: RawList = { rows: [], remarks: [], unknownColumns: [] };
  for (const { line, text: row } of withinLimit(linesOf(text))) {
    const [object, level, more] = row.split(/\s+/, 3);
    const lacksLevel = !/^\S+\s+\d{1,2}$/.test(row);
    if (lacksLevel && (isComment(row) || row.startsWith("#"))) {
      list.remarks.push(row);
    } else if (more !== undefined || (lacksLevel && /[,;](\d{1,2}|level)$/i.test(row))) {
      list.rows.push({ line, fields: {}, mistake: say("row.notRdv") });
    } else {
      list.rows.push({ line, fields: { object, level, exact: "true" } });
    }
  }
  return list;
}
