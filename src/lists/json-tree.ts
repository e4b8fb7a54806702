import { visit } from "jsonc-parser";
import { UserError } from "../errors/user-error.js";
import { excerpt } from "../wording/markup.js";

const MAX_DEPTH = 16;
/** A value can take two bytes in the file, and takes about a hundred in the tree. */
const MAX_VALUES = 600_000;

/** `name` is the node's key in an object, and empty elsewhere. A number keeps its spelling: an ID overflows a double. */
export type JsonNode = { line: number; name: string } & (
  | { type: "object" | "array"; children: JsonNode[] }
  | { type: "string" | "bare"; text: string | null }
);

/** Reads JSON with comments and trailing commas, since people write them. The library's own tree has no bounds. */
export function readJsonTree(json: string): JsonNode | undefined {
  const top: JsonNode[] = [];
  const open = [top];
  let [name, values] = ["", 0];

  const add = (node: JsonNode): void => {
    if (++values > MAX_VALUES) throw new UserError("list.hugeJson", { values: MAX_VALUES });
    open.at(-1)?.push(node);
    name = "";
  };
  const begin = (type: "object" | "array", line: number): void => {
    const children: JsonNode[] = [];
    add({ line, name, type, children });
    if (open.push(children) > MAX_DEPTH + 2) throw new UserError("list.deepJson", { line });
  };
  visit(
    json,
    {
      onObjectBegin: (_offset, _length, row) => begin("object", row + 1),
      onArrayBegin: (_offset, _length, row) => begin("array", row + 1),
      onObjectEnd: () => open.pop(),
      onArrayEnd: () => open.pop(),
      onObjectProperty: (key) => {
        name = key;
      },
      onLiteralValue: (value: unknown, offset, length, row) => {
        const line = row + 1;
        if (typeof value === "string") add({ line, name, type: "string", text: value });
        else add({ line, name, type: "bare", text: value === null ? null : json.slice(offset, offset + length) });
      },
      onError: (_error, offset, _length, row) => {
        const [near] = json.slice(offset, offset + 20).split("\n");
        if (!near) throw new UserError("list.cutJson", { line: row + 1 });
        throw new UserError("list.badJson", { line: row + 1, near: excerpt(near) });
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return top[0];
}
