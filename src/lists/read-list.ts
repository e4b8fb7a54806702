import { UserError } from "../errors/user-error.js";
import { readBoolean, readInteger, readLevel, readNote, readObject } from "../input/values.js";
import { pacer } from "../pacing.js";
import { LIMITS } from "../schedule/limits.js";
import type { WatchOptions } from "../schedule/watch.js";
import { excerpt } from "../wording/markup.js";
import { joined, listed, type Part, say, type Text } from "../wording/text.js";
import { readTableOrTitles } from "./csv-list.js";
import { readJsonList } from "./json-list.js";
import { type Kind, LONGEST_LINE, type RawList, type RawRow } from "./raw-list.js";
import { readRdvList } from "./rdv-list.js";
import { nameOf } from "./row-name.js";
import { checkedText, readTextFile } from "./text-file.js";

export interface ListRow {
  line: number;
  object: string;
  kind: Kind | undefined;
  /** Only those that the row gives. */
  options: Partial<WatchOptions>;
  channelId: string | undefined;
}

export interface WatchList {
  rows: ListRow[];
  notices: Text[];
}

export interface Mistake {
  line: number;
  cause: Text;
}

const MISTAKES_SHOWN = 6;
const EXAMPLES_SHOWN = 3;
/** The lines around a list that was copied out of a chat. */
const CODE_FENCE = /^```\w*$/gm;

/** Reads a list of watches in any of the formats. One bad row fails the whole file. */
export async function readWatchList(
  fileName: string,
  bytes: Uint8Array,
  exact: boolean,
  years?: boolean,
): Promise<WatchList> {
  const pause = pacer();
  await pause();
  const file = readTextFile(bytes);
  const { rows: rawRows, remarks, unknownColumns } = await readRawList(fileName, await checkedText(file), exact);

  const rows: ListRow[] = [];
  const mistakes: Mistake[] = [];
  const byYear: Record<"unused" | "missing", string[]> = { unused: [], missing: [] };
  for (const raw of rawRows) {
    await pause();
    const { line, fields, kind } = raw;
    const cause = raw.mistake ?? (fields.object ? isTooLong(raw) && say("row.tooLong") : say("row.noObject"));
    if (cause) {
      mistakes.push({ line, cause });
      continue;
    }
    try {
      const isExact = fields.exact ? readBoolean("exact", fields.exact) : exact;
      const name = isExact ? { object: readObject(fields.object ?? "", true) } : nameOf(raw, years);
      if (!name) remarks.push(fields.object ?? "");
      else
        rows.push({ line, object: name.object, kind, channelId: fields.channel ?? undefined, options: optionsOf(raw) });
      if (name?.year) byYear[name.year].push(name.object);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      mistakes.push({ line, cause: say(...error.phrase) });
    }
  }
  if (mistakes.length > 0) throw badRows(mistakes);
  if (rows.length === 0) throw new UserError("list.empty");

  await pause();
  const yearsDecide = rawRows.some(({ kind, fields }) => kind === undefined && fields.year);
  const notices: Part[] = [
    byYear.unused.length > 0 && say("list.yearsUnused", { rows: byYear.unused.length }),
    years !== undefined && !yearsDecide && say("list.yearsIdle"),
    byYear.missing.length > 0 && say("list.yearsMissing", { objects: examples(byYear.missing) }),
    file.assumedCodePage && say("list.codePage"),
    remarks.length > 0 && say("list.ignoredLines", { texts: examples(remarks) }),
    unknownColumns.length > 0 && say("list.ignoredColumns", { names: examples(unknownColumns) }),
  ];
  return { rows, notices: notices.flatMap((notice) => notice || []) };
}

export function badRows(mistakes: Mistake[]): UserError {
  const more = mistakes.length - MISTAKES_SHOWN;
  const lines = mistakes.slice(0, MISTAKES_SHOWN).map(({ line, cause }) => say("list.line", { line, cause }));
  return new UserError("list.badRows", {
    rows: mistakes.length,
    lines: joined(...lines, more > 0 && say("list.moreLines", { count: more })),
  });
}

/** "`a`, `b`, `c` and 5 more" */
export function examples(texts: string[], show: (text: string) => Text = excerpt): Text {
  const all = [...new Set(texts)];
  const more = all.length - EXAMPLES_SHOWN;
  const shown = all.slice(0, EXAMPLES_SHOWN).map((text) => show(text));
  return listed(more > 0 ? [...shown, say("list.more", { count: more })] : shown, "and");
}

async function readRawList(fileName: string, file: string, exact: boolean): Promise<RawList> {
  // Notepad adds .txt to whatever name it is given.
  const extension = /\.(\w+?)(?:\.txt)?$/.exec(fileName.toLowerCase())?.[1] ?? "";
  const isMarkdown = extension === "md" || extension === "markdown";
  await pacer()();
  const isFenced = file.startsWith("```") && file.trimEnd().endsWith("```");
  const text = (isMarkdown || file.startsWith("---")) && !isFenced ? file : file.replace(CODE_FENCE, "");
  if (extension === "rdv" || extension === "randevu") return readRdvList(text);

  const start = text
    .slice(0, LONGEST_LINE)
    .replace(/^\/\/.*/gm, "")
    .trimStart();
  if (/^(BEGIN:VCALENDAR|<!doctype html|<html|<table)/i.test(start)) throw new UserError("list.page");
  if (extension === "xml" || /^<\?xml/i.test(start) || (!isMarkdown && /^<[!\w][^<>]*>\s*</.test(start))) {
    throw new UserError("list.xml");
  }
  if (extension === "json" || /^(\[\s*(["'{]|\](?!\s+[^\s/]))|\{\s*")/.test(start)) return readJsonList(text);
  return readTableOrTitles(text, isMarkdown ? "markdown" : /^[ct]sv$/.test(extension) ? "csv" : undefined, exact);
}

function isTooLong({ fields }: RawRow): boolean {
  return Object.values(fields).some((value) => value && value.length >= LONGEST_LINE);
}

function optionsOf({ fields: { level, ranks, lead, event, thread, role, note } }: RawRow): Partial<WatchOptions> {
  return {
    level: level ? readLevel(level) : undefined,
    ranks: ranks ? readInteger("ranks", ranks, LIMITS.ranks) : undefined,
    lead: lead ? readInteger("lead", lead, LIMITS.lead) : undefined,
    event: event ? readBoolean("event", event) : undefined,
    thread: thread ? readBoolean("thread", thread) : undefined,
    roleId: role === "" ? null : role,
    note: note === undefined ? undefined : note ? readNote(note) : null,
  };
}
