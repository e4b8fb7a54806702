import { decodeHTMLStrict } from "entities/decode";
import { Lexer, type Token } from "marked";
import { thingsCalled } from "../catalogue/titles.js";

/** The lexer is slow on unclosed markup, and recurses into nested. It only ever gets this much. */
const LONGEST_TEXT = 500;
const MAX_COLUMNS = 100;

export const BULLET = /^[-*+•]\s+/;
const TASK_BOX = /^\[.\]\s+/;
/** What the lexer doesn't know, or can't tell from one line, put into forms that it does. */
const DIALECTS: [form: RegExp, plain: string][] = [
  // Embeds, footnotes, comments, fields, emoji codes, tags, block IDs and the dates of tasks
  [/!\[\[[^[\]]*\]\]|\[\^\w+\]|%%[^%]*%%|\[\w+::[^[\]]*\]|(?<!\S):[a-z_+1]+:(?!\S)/g, ""],
  [/\s[#^][a-z][\w/-]*(?!\S)|[📅✅⏳🛫➕] ?\d{4}-\d\d-\d\d/gu, ""],
  // [[Folder/Page#Section|Shown as]]
  [/\[\[[^[\]|]*\|([^[\]]+)\]\]/g, "[$1]()"],
  [/\[\[(?:[^[\]/]*\/)*([^[\]/]+?)(?:#[^[\]]+)?\]\]/g, "[$1]()"],
  // An address that is given elsewhere, or is long
  [/\]\[[^[\]]*\]|\]\((?:[^()\s]|\([^()\s]*\)){100,}\)/g, "]()"],
];
const STARTS_ASIDE = /^\s*(?:$|[-–—:,(|·])/;
const ENDS_BEFORE_ASIDE = /(?:\s[-–—]|[:(|·])\s*$/;
/** What belongs to a title though it stands after the link: a year, or a sequel's number. */
const TITLE_END = /^\s*(?:[([]\d{4}[)\]]|(?:\d{1,4}|[IVX]{1,5})(?=\s*$|\s[-–—(])|[-–—,]\s*(?:19|20)\d\d\s*$)/;
/** What follows a colon or a dash, up to the next aside. */
const SECOND_HALF = /^\s*[-–—:]?\s*(.+?)(?=\s[-–—([|·]|,\s*\d{4}$|$)/;
/** Only its small words are in lower case, and it is no sentence. */
const TITLE_CASE = /^\p{Lu}\S*(?: (?:[\p{Lu}\d&]\S*|a|an|and|at|for|from|in|of|on|the|to|with))*(?<![.!])$/u;

/** The title in a list's item or a table's cell. One that leads as a link or in bold is followed by its description. */
export function titleIn(item: string): string {
  const text = DIALECTS.reduce((sofar, [form, plain]) => sofar.replace(form, plain), item.replace(TASK_BOX, ""));
  const tokens = Lexer.lexInline(text.trim().slice(0, LONGEST_TEXT));
  const start = tokens.findIndex((token) => /[\p{L}\p{N}]/u.test(textOf([token])));
  const [first, rest] = [tokens[start], textOf(tokens.slice(start + 1))];
  if (first && "tokens" in first && first.tokens) {
    const lead = textOf(first.tokens);
    const isLink = first.raw.includes("](");
    if (isLink || STARTS_ASIDE.test(rest) || lead.endsWith(":")) {
      const title = lead.replace(/:$/, "");
      const [passed = "", half = ""] = SECOND_HALF.exec(rest) ?? [];
      const isSubtitle = !isLink && (lead.endsWith(":") || rest.startsWith(":")) && TITLE_CASE.test(half);
      const isWhole = isSubtitle || (/^\p{L}/u.test(half) && thingsCalled(`${title}: ${half}`).length > 0);
      return isWhole ? withEnd(`${title}: ${half}`, rest.slice(passed.length)) : withEnd(title, rest);
    }
  }
  const aside = tokens.findIndex(
    ({ type }, at) => type === "link" && ENDS_BEFORE_ASIDE.test(tokens[at - 1]?.raw ?? ""),
  );
  return aside > start ? textOf(tokens.slice(0, aside)).replace(ENDS_BEFORE_ASIDE, "") : textOf(tokens).trim();
}

function withEnd(title: string, rest: string): string {
  return `${title}${TITLE_END.exec(rest)?.[0] ?? ""}`;
}

/** The cells of a table's line, which may hold `\|` and wiki links. */
export function cellsIn(row: string): string[] {
  return row
    .replace(/^\|/, "")
    .replace(/\[\[[^[\]]*\]\]/g, (link) => link.replace(/\\?\|/g, "\\|"))
    .split(/(?<!\\)\|/, MAX_COLUMNS)
    .map((cell) => cell.replaceAll("\\|", "|").trim());
}

/** Emphasis keeps its signs: to the naming convention they are punctuation, and in M*A*S*H they are no markup. */
function textOf(tokens: Token[]): string {
  const texts = tokens.map((token): string => {
    if (token.type === "image" || token.type === "html") return " ";
    if (token.type === "escape" || token.type === "codespan") return token.text;
    if (!("tokens" in token && token.tokens)) return decodeHTMLStrict(token.raw);
    const inner = textOf(token.tokens);
    return token.type === "link" ? inner : token.raw.replace(token.text, () => inner);
  });
  return texts.join("");
}
