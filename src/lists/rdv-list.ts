import { pacer } from "../pacing.js";
import type { Watch } from "../schedule/watch.js";
import { say } from "../wording/text.js";
import { isComment, linesOf, type RawList } from "./raw-list.js";

/** The format of RANDEVU's original program: on each line an object, white space and a level. */
export async function readRdvList(text: string): Promise<RawList> {
  const pause = pacer();
  const list: RawList = { rows: [], remarks: [], unknownColumns: [] };
  for (const { line, text: row } of (await linesOf(text)).all()) {
    await pause();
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

export function fitsRdvList(object: string): boolean {
  return !/\s/.test(object);
}

export function writeRdvList(watches: Pick<Watch, "object" | "level">[]): string {
  return watches.map(({ object, level }) => `${object} ${level}\n`).join("");
}
