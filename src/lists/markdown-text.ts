import { Lexer, type Token } from "marked";

/** The lexer works in one step, and recurses into nested markup. It only ever gets this much. */
const LONGEST_TEXT = 500;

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
  [/&(?:amp|nbsp|[mn]dash);/g, " - "],
];
const STARTS_ASIDE = /^\s*(?:$|[-–—:,(|·])/;
const ENDS_BEFORE_ASIDE = /(?:\s[-–—]|[:(|·])\s*$/;
/** What belongs to a title though it stands after the link: a year, or a sequel's number. */
const TITLE_END = /^\s*(?:[([]\d{4}[)\]]|(?:\d{1,4}|[IVX]{1,5})(?=\s*$|\s[-–—(])|[-–—,]\s*(?:19|20)\d\d\s*$)/;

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
      return `${lead.replace(/:$/, "")}${TITLE_END.exec(rest)?.[0] ?? ""}`;
    }
  }
  const aside = tokens.findIndex(
    ({ type }, at) => type === "link" && ENDS_BEFORE_ASIDE.test(tokens[at - 1]?.raw ?? ""),
  );
  return aside > start ? textOf(tokens.slice(0, aside)).replace(ENDS_BEFORE_ASIDE, "") : textOf(tokens).trim();
}

/** The cells of a table's line, which may hold `\|` and wiki links. */
export function cellsIn(row: string): string[] {
  return row
    .replace(/^\|/, "")
    .replace(/\[\[[^[\]]*\]\]/g, (link) => link.replace(/\\?\|/g, "\\|"))
    .split(/(?<!\\)\|/)
    .map((cell) => cell.replaceAll("\\|", "|").trim());
}

/** Emphasis keeps its signs: to the naming convention they are punctuation, and in M*A*S*H they are no markup. */
function textOf(tokens: Token[]): string {
  const texts = tokens.map((token): string => {
    if (token.type === "image" || token.type === "html") return " ";
    if (token.type === "escape" || token.type === "codespan") return token.text;
    if (!("tokens" in token && token.tokens)) return token.raw;
    const inner = textOf(token.tokens);
    return token.type === "link" ? inner : token.raw.replace(token.text, () => inner);
  });
  return texts.join("");
}
