import { createScanner } from "jsonc-parser";
import { UserError } from "../errors/user-error.js";
import { pacer } from "../pacing.js";
import { excerpt } from "../wording/markup.js";
import { Capped } from "./raw-list.js";

const MAX_DEPTH = 16;
const BARE_VALUE = /^(?:true|false|null|-?\d[\d.e+-]*)$/i;

/** `name` is the node's key in an object, and empty elsewhere. A number keeps its spelling: an ID overflows a double. */
export type JsonNode = { line: number; name: string } & (
  | { type: "object" | "array"; children: Capped<JsonNode> }
  | { type: "string" | "bare"; text: string | null }
);

/**
 * Reads JSON with comments and trailing commas, since people write them. The library's own parser takes a whole file
 * in one step, so only its scanner is used.
 */
export async function readJsonTree(text: string): Promise<JsonNode | undefined> {
  const scanner = createScanner(text);
  const pause = pacer();
  /** Empty at the end. */
  let token = "";

  const invalid = (): UserError => {
    const line = scanner.getTokenStartLine() + 1;
    const [near] = text.slice(scanner.getTokenOffset(), scanner.getTokenOffset() + 20).split("\n");
    return near
      ? new UserError("list.badJson", { line, near: excerpt(near) })
      : new UserError("list.cutJson", { line });
  };
  /** Steps to the next token, and returns the value of the one it leaves. */
  const take = async (isExpected = true): Promise<string> => {
    if (!isExpected) throw invalid();
    const value = scanner.getTokenValue();
    do {
      await pause();
      scanner.scan();
      if (scanner.getTokenError()) throw invalid();
      token = text.slice(scanner.getTokenOffset(), scanner.getPosition());
    } while (/^(?:[ \t\n]|\/[/*])/.test(token));
    return value;
  };
  const read = async (name: string, depth: number): Promise<JsonNode> => {
    const [line, start] = [scanner.getTokenStartLine() + 1, token];
    if (start.startsWith('"')) return { line, name, type: "string", text: await take() };
    await take(start === "[" || start === "{" || BARE_VALUE.test(start));
    if (BARE_VALUE.test(start)) return { line, name, type: "bare", text: start === "null" ? null : start };
    if (depth > MAX_DEPTH) throw new UserError("list.deepJson", { line });

    const children = new Capped<JsonNode>();
    const end = start === "[" ? "]" : "}";
    while (token !== end) {
      const key = start === "{" ? await take(token.startsWith('"')) : "";
      if (start === "{") await take(token === ":");
      children.add(await read(key, depth + 1));
      if (token !== end) await take(token === ",");
    }
    await take();
    return { line, name, type: start === "[" ? "array" : "object", children };
  };

  await take();
  const root = token === "" ? undefined : await read("", 0);
  await take(token === "");
  return root;
}
