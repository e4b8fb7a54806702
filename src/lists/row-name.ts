import { UserError } from "../errors/user-error.js";
import { readObject } from "../input/values.js";
import { excerpt } from "../wording/markup.js";
import type { RawRow } from "./raw-list.js";

/** Damage to a name that converting it would hide. */
const DAMAGE = [
  // A lost character, or UTF-8 that was once read as Windows-1252, as in "PokÃ©mon" and "Manâ€™s".
  [/\ufffd|[ÃÂ][\u0080-\u00bf]|â€|\?\p{L}|(?:^| )\?\?+ /u, "row.garbled"],
  [/\p{Cc}\[\d|<\/[a-z]+>|<br ?\/?>|&(?:[a-z]+|#x?[\da-f]+);/u, "row.html"],
  [/^#(?:N\/A|[A-Z/0]+[?!])$/, "row.spreadsheetError"],
  [/\n/, "row.severalLines"],
  [/^[^\p{L}\p{N}]+$/u, "row.noLetter"],
] as const;

const ADDRESS =
  /(?<![a-z])(?:[a-z]{2,10}:\/\/|www\.(?=[\w-]+\.\w)|spotify:(?=\w+:)|(?:[\w-]{1,30}\.){1,2}(?:com|org|net|tv|io)(?=\/\S))\S+/gi;
/** A trade mark in plain letters, and a book's place in its series: "(The Expanse, #1)". */
const NO_PART_OF_TITLE = /\((?:TM|R)\)|\([^()#]+\s#\d[^()]*\)$/gi;
const YEAR = /(?<!\d)(?:1[89]|2[01])\d\d(?!\d)/;
const ENDS_IN_YEAR = new RegExp(`(?:[([]${YEAR.source}[)\\]]|_${YEAR.source})$`);

interface RowName {
  object: string;
  /** `unused` where the file doesn't say whether it is a film, and `missing` for a film without one. */
  year?: "unused" | "missing";
}

/** The object that a row stands for, unless it is a bare address. `years` takes a row of unknown kind for a film. */
export function nameOf({ fields, kind }: RawRow, years: boolean | undefined): RowName | undefined {
  const written = fields.object ?? "";
  const title = written.replace(ADDRESS, " ").trim().replace(NO_PART_OF_TITLE, " ").trim();
  if (!/[\p{L}\p{N}]/u.test(title) && written.search(ADDRESS) >= 0) return undefined;
  const damage = DAMAGE.find(([sign]) => sign.test(title));
  if (damage) throw new UserError(damage[1], { name: excerpt(written) });

  const object = readObject(title || written, false);
  // A spreadsheet may have grouped the thousands.
  const year = YEAR.exec(fields.year?.replace(/^([12])[,.'’\s](?=\d{3}(?!\d))/, "$1") ?? "")?.[0];
  if (kind === "other" || ENDS_IN_YEAR.test(title)) return { object };
  if (kind === undefined && !years) return { object, year: year && years === undefined ? "unused" : undefined };
  return year ? { object: readObject(`${title} ${year}`, false) } : { object, year: "missing" };
}
