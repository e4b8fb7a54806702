import { UserError } from "../errors/user-error.js";
import { pacer } from "../pacing.js";
import { LIMITS } from "../schedule/limits.js";
import type { Watch } from "../schedule/watch.js";
import { excerpt } from "../wording/markup.js";
import { say } from "../wording/text.js";
import { columnNamed, Layout } from "./columns.js";
import { type JsonNode, readJsonTree } from "./json-tree.js";
import { Capped, type Kind, type RawList, type RawRow } from "./raw-list.js";

const FORMAT = "randevu-bot";
const VERSION = 1;
const MAX_FIELDS = 500;

/** An export, whose names are exact, or any arrays of titles or of objects with fields, however they are wrapped. */
export async function readJsonList(text: string): Promise<RawList> {
  const root = await readJsonTree(text);
  const top = new Map(fieldsOf(root).map((node) => [node.name.toLowerCase(), node]));
  const isExport = textOf(top.get("format")) === FORMAT;
  const version = textOf(top.get("version"));
  if (isExport && Number(version) !== VERSION) {
    throw new UserError("list.otherVersion", { found: excerpt(version ?? "?"), version: VERSION });
  }
  const pause = pacer();
  const start = top.get("watches") ?? root;
  const found = start ? await listsIn(start, pause) : [];
  const named = found.filter(({ name }) => columnNamed(name)?.field === "object");
  const lists = named.length > 0 ? named : found;
  if (lists.length === 0) throw new UserError("list.noArray", { example: '`[{"object": "Xonotic", "level": 3}]`' });

  const rows = new Capped<RawRow>();
  const unknown = new Set(top.keys());
  for (const name of ["format", "version"]) unknown.delete(name);
  for (const list of lists) {
    unknown.delete(list.name.toLowerCase());
    for (const item of "children" in list ? list.children.all() : []) {
      await pause();
      const { row, layout } = readItem(item, columnNamed(list.name)?.kind);
      if (isExport) row.fields.exact ??= "true";
      rows.add(row);
      if (unknown.size < MAX_FIELDS) for (const name of layout.unknown) unknown.add(name);
    }
  }
  return { rows: rows.all(), remarks: [], unknownColumns: [...unknown].filter((name) => !isWrapper(top.get(name))) };
}

export function writeJsonList(watches: Watch[]): string {
  const rows = watches.map(({ object, level, ranks, lead, roleId, note, event, thread, channelId }) =>
    JSON.stringify({ object, level, ranks, lead, role: roleId, note, event, thread, channel: channelId }),
  );
  return `{\n  "format": "${FORMAT}",\n  "version": ${VERSION},\n  "watches": [\n    ${rows.join(",\n    ")}\n  ]\n}\n`;
}

/** Beside a list there may be arrays of tags or pictures. Steam's wishlist is an object, with IDs as its keys. */
async function listsIn(node: JsonNode, pause: () => Promise<void>): Promise<JsonNode[]> {
  await pause();
  if (!("children" in node)) return [];
  const [first] = node.children.kept;
  const holdsTitles = first?.type === "object" && readItem(first).layout.indexOf("object") !== undefined;
  if (node.type === "array") {
    const isNamed = /^(|watches|items|list|watchlist)$/i.test(node.name) || columnNamed(node.name)?.field === "object";
    return holdsTitles || isNamed ? [node] : [];
  }
  if (holdsTitles && /^\d+$/.test(first.name)) return [node];
  const lists: JsonNode[] = [];
  for (const child of fieldsOf(node)) lists.push(...(await listsIn(child, pause)));
  return lists;
}

/** Where an item has no title of its own, the fields of those within it count: `movie.title`, `movie.year`. */
function readItem(item: JsonNode, kind?: Kind): { row: RawRow; layout: Layout } {
  const own = item.type === "object" ? fieldsOf(item) : [{ ...item, name: "object" }];
  const hasTitle = own.some((node) => node.type !== "object" && columnNamed(node.name)?.isSure && isTitle(node));
  const nodes = hasTitle ? own : unnested(own);
  const layout = new Layout(nodes.map(({ name }) => name));
  const row = layout.read(item.line, nodes.map(textOf), kind);
  const compound = nodes
    .flatMap((node) => ("children" in node && columnNamed(node.name)) || [])
    .find(({ isSure }) => isSure);

  if (item.type === "bare" && item.text && Number(item.text) <= LIMITS.level.max) row.mistake = say("row.bareNumber");
  else if (layout.twice) row.mistake = say("row.twice", { field: layout.twice });
  else if (compound?.field) row.mistake = say("row.compound", { field: compound.field });
  return { row, layout };
}

function isTitle({ name }: JsonNode): boolean {
  return columnNamed(name)?.field === "object";
}

function isWrapper(node: JsonNode | undefined): boolean {
  return node?.type === "object";
}

function unnested(nodes: JsonNode[]): JsonNode[] {
  const flat: JsonNode[] = [];
  for (const node of nodes) {
    if (flat.length > MAX_FIELDS) break;
    if (node.type !== "object") flat.push(node);
    for (const inner of fieldsOf(node)) flat.push({ ...inner, name: `${node.name}.${inner.name}` });
  }
  return flat;
}

function fieldsOf(node: JsonNode | undefined): JsonNode[] {
  return node?.type === "object" ? node.children.kept.slice(0, MAX_FIELDS) : [];
}

function textOf(node: JsonNode | undefined): string | null | undefined {
  return node && "text" in node ? node.text : undefined;
}
