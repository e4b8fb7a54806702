import { UserError } from "../errors/user-error.js";
import { pacer } from "../pacing.js";
import { LIMITS } from "../schedule/limits.js";
import type { Text } from "../wording/text.js";

export const OPTIONS = ["level", "ranks", "lead", "role", "note", "event", "thread", "channel", "exact"] as const;
export type Field = "object" | "year" | "kind" | (typeof OPTIONS)[number];

/** Only a film's name ends in its year. */
export type Kind = "film" | "other";

/** A row as the file has it. A missing field is left as it is; `null` clears it. */
export interface RawRow {
  line: number;
  fields: Partial<Record<Field, string | null>>;
  /** Missing where the file does not say. */
  kind?: Kind;
  /** Set where the row could not even be split into fields. */
  mistake?: Text;
}

/** With what was passed over, so that nothing goes missing in silence. */
export interface RawList {
  rows: RawRow[];
  remarks: string[];
  unknownColumns: string[];
}

export interface Line {
  line: number;
  text: string;
}

/** Leaves room for a history, in which many rows give one object. */
const MAX_ROWS = 20 * LIMITS.watchesPerServer;
/** No value is this long, so no pattern needs to see more of a line. */
export const LONGEST_LINE = 2000;

/** Counts all that is added, and keeps as much as a list may have. */
export class Capped<T> {
  readonly kept: T[] = [];
  private count = 0;

  add(item: T): void {
    if (this.count++ < MAX_ROWS) this.kept.push(item);
  }

  /** `above` is how many of them come before the first row. */
  all(above = 0): T[] {
    if (this.count <= MAX_ROWS) return this.kept;
    throw new UserError("list.tooManyRows", { rows: this.count - above, limit: LIMITS.watchesPerServer });
  }
}

/** The lines that are not blank, with their numbers. */
export async function linesOf(text: string): Promise<Capped<Line>> {
  const pause = pacer();
  const lines = new Capped<Line>();
  let line = 0;
  for (const [whole] of text.matchAll(/.*\n?/g)) {
    if (line++ % 100 === 0) await pause();
    const trimmed = whole.trim();
    if (trimmed !== "") lines.add({ line, text: trimmed.slice(0, LONGEST_LINE) });
  }
  return lines;
}

/** Also a heading or a rule of Markdown. */
export function isComment(text: string): boolean {
  return /^(#+|\/\/)(\s|$)|^:?[-=]{3,}:?$/.test(text);
}
