import { UserError } from "../errors/user-error.js";
import { excerpt } from "../wording/markup.js";
import { titleIn } from "./markdown-text.js";
import { type Line, mostOf } from "./raw-list.js";
import { isSurelyTitle } from "./row-name.js";

export interface Heading extends Line {
  depth: number;
}

const DEPTHS = [6, 5, 4, 3, 2, 1];
/** The first few lines tell as much as all. */
const LINES_WEIGHED = 100;
/** A sentence, or a label with its value. */
const DESCRIPTION = /[.!?…][*_")»”]*$|:\**\s/;

/** The headings of one depth, if they are the titles and the lines describe them. Or else they sort the lines. */
export function titlesAmong(headings: Heading[], lines: Line[]): Line[] | undefined {
  const [best] = DEPTHS.map((depth) => headings.filter((heading) => heading.depth === depth))
    .map((titles) => ({ titles, sure: countSure(titles), variety: varietyOf(titles) }))
    .sort((a, b) => b.sure - a.sure || b.variety - a.variety);
  const [first, second] = best?.titles ?? [];
  if (!best || !first) return undefined;

  const areDescribed = lines.length === 0 || mostOf(lines, DESCRIPTION).length > 0;
  if (!second) return best.sure > 0 && areDescribed ? best.titles : undefined;
  const lead = best.sure - countSure(lines.filter(({ text }) => !text.endsWith(".")));
  if (lead > 0 || (lead === 0 && areDescribed)) return best.titles;
  if (lead < 0 || lines.length > best.titles.length) return undefined;
  throw new UserError("list.headingsOrLines", { line: first.line, text: excerpt(first.text) });
}

function countSure(lines: Line[]): number {
  return lines.slice(0, LINES_WEIGHED).filter(({ text }) => isSurelyTitle(titleIn(text))).length;
}

/** Headings that repeat, such as "Cast" and "Notes", count against their depth. */
function varietyOf(lines: Line[]): number {
  return 2 * new Set(lines.map(({ text }) => text)).size - lines.length;
}
