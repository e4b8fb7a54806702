import { setImmediate } from "node:timers/promises";
import { type Node, parseTree, visit } from "jsonc-parser";
import { LIMITS } from "../../limits.js";
import type { Watch } from "../../schedule/watch.js";
import { UserError } from "../../user-error.js";
import { excerpt } from "../markup.js";
import { fieldNamed, ignoredNotice, MAX_ROWS, type RawList, type RawRow, tooManyRows } from "./raw-list.js";

const FORMAT = "randevu-bot";
const VERSION = 1;
/** Comments and trailing commas are allowed, since people write them. */
const SYNTAX = { allowTrailingComma: true };
const MAX_DEPTH = 8;
const MAX_VALUES = 10 * MAX_ROWS;

/** An export, whose names are exact, or a hand-written array of titles or of objects with fields. */
export async function readJsonList(text: string): Promise<RawList> {
  checkJson(text);
  await setImmediate();
  const root = parseTree(text, [], SYNTAX) ?? { type: "null", offset: 0, length: 0 };
  const top = new Map(propertiesOf(root).map(([name, value]) => [name.toLowerCase(), value]));
  const isExport = top.get("format")?.value === FORMAT;
  const version = top.get("version");
  if (isExport && String(version?.value) !== String(VERSION)) {
    throw new UserError(
      `This export has ${version ? `the format version ${excerpt(String(version.value))}` : "no format version"}, ` +
        `and I read version ${VERSION}. Update the bot, or export as CSV.`,
    );
  }
  const list = top.get("watches") ?? root;
  if (list.type !== "array") {
    throw new UserError('A JSON list is an array, such as `[{"object": "Xonotic", "level": 3}]`.');
  }

  const unknown = [...top.keys()].filter((name) => !["format", "version", "watches"].includes(name));
  let [line, counted] = [1, 0];
  const rows = (list.children ?? []).map((item): RawRow => {
    line += text.slice(counted, item.offset).split("\n").length - 1;
    counted = item.offset;
    const row: RawRow = { line, fields: isExport ? { exact: "true" } : {} };
    const seen = new Set<string>();
    for (const [name, value] of item.type === "object" ? propertiesOf(item) : [["object", item] as const]) {
      const field = fieldNamed(name);
      if (!field) unknown.push(name);
      else if (seen.has(field)) row.mistake = `It gives the \`${field}\` twice.`;
      else if (value.children) row.mistake = `The \`${field}\` must be a single value.`;
      else row.fields[field] = textOf(value, text);
      if (field) seen.add(field);
    }
    if (!seen.has("object")) row.mistake = "It has no `object`.";
    if (item.type === "number" && item.value <= LIMITS.level.max) {
      row.mistake = "A bare number could be a level. Put a title in quotes.";
    }
    return row;
  });
  return { rows, notices: ignoredNotice("unknown fields", unknown) };
}

export function writeJsonList(watches: Watch[]): string {
  const rows = watches.map(({ object, level, ranks, lead, roleId, note, event, channelId }) =>
    JSON.stringify({ object, level, ranks, lead, role: roleId, note, event, channel: channelId }),
  );
  return `{\n  "format": "${FORMAT}",\n  "version": ${VERSION},\n  "watches": [\n    ${rows.join(",\n    ")}\n  ]\n}\n`;
}

/** Stops at the first mistake or excess, before a tree is built of it. */
function checkJson(text: string): void {
  let [depth, values] = [0, 0];
  const count = (): void => {
    if (++values > MAX_VALUES) throw tooManyRows();
  };
  const enter = (): void => {
    count();
    if (++depth > MAX_DEPTH) throw new UserError("The JSON is nested far deeper than a list of watches is.");
  };
  const leave = (): void => void depth--;
  const onError = (_code: unknown, offset: number, _length: number, line: number): never => {
    const near = text.slice(offset, offset + 20).split("\n", 1)[0];
    throw new UserError(
      `Line ${line + 1} is not valid JSON${near ? ` near ${excerpt(near)}` : ": it ends too early"}.`,
    );
  };
  visit(
    text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onLiteralValue: count,
      onError,
    },
    SYNTAX,
  );
}

function propertiesOf(node: Node): [name: string, value: Node][] {
  return (node.type === "object" ? (node.children ?? []) : []).flatMap(({ children: [name, value] = [] }) =>
    name && value ? [[String(name.value), value]] : [],
  );
}

/** A number keeps its spelling: a channel's ID has more digits than a double holds. */
function textOf({ type, value, offset, length }: Node, text: string): string | null {
  if (type === "null") return null;
  return type === "string" ? String(value) : text.slice(offset, offset + length);
}
