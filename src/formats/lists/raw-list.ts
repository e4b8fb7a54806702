import { LIMITS } from "../../limits.js";
import { UserError } from "../../user-error.js";
import { excerpt, grouped, listed } from "../markup.js";

export type Field = "object" | "level" | "ranks" | "lead" | "role" | "note" | "event" | "channel" | "exact";

/** A row as the file has it. A missing field is left as it is; `null` clears it. */
export interface RawRow {
  line: number;
  fields: Partial<Record<Field, string | null>>;
  /** Set where the row could not even be split into fields. */
  mistake?: string;
}

export interface RawList {
  rows: RawRow[];
  /** What was passed over, so that nothing goes missing in silence. */
  notices: string[];
}

export interface Line {
  line: number;
  text: string;
}

/** Leaves room for repeated rows, which count once. */
export const MAX_ROWS = 2 * LIMITS.watchesPerServer;

// biome-ignore format: one line a field
const FIELD_NAMES = new Map<string, Field>([
  ["object", "object"], ["objects", "object"], ["objectname", "object"], ["name", "object"], ["title", "object"],
  ["level", "level"], ["levels", "level"], ["rdv", "level"], ["rdvlevel", "level"], ["threshold", "level"],
  ["ranks", "ranks"], ["lead", "lead"], ["role", "role"], ["note", "note"], ["event", "event"],
  ["channel", "channel"], ["exact", "exact"],
]);

export function fieldNamed(name: string): Field | undefined {
  return name.length > 40 ? undefined : FIELD_NAMES.get(name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, ""));
}

/** The lines that are not blank, with their numbers. */
export function linesOf(text: string, limit: number = MAX_ROWS): Line[] {
  const lines: Line[] = [];
  for (const [index, line] of text.split("\n").entries()) {
    if (line.trim() !== "" && lines.push({ line: index + 1, text: line.trim() }) > limit) break;
  }
  return lines;
}

export function isComment(text: string): boolean {
  return /^(#|\/\/)(\s|$)/.test(text);
}

export function tooManyRows(): UserError {
  return new UserError(
    `The file has far more rows than the ${grouped(LIMITS.watchesPerServer)} watches that a server can have. Shorten it.`,
  );
}

/** Such as "Ignored as unknown columns: `price` and `year`." */
export function ignoredNotice(reason: string, texts: Iterable<string>): string[] {
  const all = [...new Set(texts)];
  const shown = all.slice(0, 3).map(excerpt);
  if (all.length > shown.length) shown.push(`${grouped(all.length - shown.length)} more`);
  return all.length === 0 ? [] : [`Ignored as ${reason}: ${listed(shown, "and")}.`];
}
