import { UserError } from "../../user-error.js";
import { excerpt } from "../markup.js";
import { ignoredNotice, isComment, type Line, type RawList } from "./raw-list.js";

const ENDS_IN_LEVEL_CELL = /[,;\t|] ?"?\d{1,2}(?:[.,]0)?"?[,;\t|]?$|^\d{1,2}[;\t|]|\t/;
const LIKE_RDV_LINE = /^[^\sa-z]+\s+(?:\d|1[0-6])$|^\S+_\S+\s+\d{1,2}$/;

/** One title a line. A number at the end belongs to the title, as in Half-Life 2. */
export function readTitleList(lines: Line[]): RawList {
  const comments = lines.filter(({ text }) => isComment(text)).map(({ text }) => text);
  const titles = withoutNumbering(lines.filter(({ text }) => !isComment(text)));

  const tabular = titles.filter(({ text }) => ENDS_IN_LEVEL_CELL.test(text));
  if (tabular[0] && tabular.length * 2 >= titles.length) throw needsHeader(tabular[0]);
  const [first, second] = titles;
  if (first && (second || first.text.includes("_")) && titles.every(({ text }) => LIKE_RDV_LINE.test(text))) {
    throw new UserError(
      `In ${excerpt(first.text)} the number could be a level or part of the title. If it is a level, end the ` +
        "file's name in `.rdv`. If it is part of the title, put a line with the word `object` at the top.",
    );
  }
  return {
    rows: titles.map(({ line, text }) => ({ line, fields: { object: text } })),
    notices: ignoredNotice("comments", comments),
  };
}

export function needsHeader({ line, text }: Line): UserError {
  return new UserError(
    `Line ${line}, ${excerpt(text)}, seems to have several columns, but the file has no header. ` +
      "Put a line such as `object,level` at the top.",
  );
}

/** Takes "1. ", "2. " and so on off a list in which every line is numbered in turn. */
function withoutNumbering(lines: Line[]): Line[] {
  const numbering = /^(\d+)[.)]\s+/;
  const numbered =
    lines.length > 1 && lines.every(({ text }, index) => Number(numbering.exec(text)?.[1]) === index + 1);
  return numbered ? lines.map(({ line, text }) => ({ line, text: text.replace(numbering, "") })) : lines;
}
