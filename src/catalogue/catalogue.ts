import { readFileSync } from "node:fs";
import { packagePath } from "../runtime/package-path.js";

type Kind = "game" | "film" | "series";

export interface CatalogueEntry {
  object: string;
  /** In English. */
  title: string;
  kind: Kind;
  year?: number;
  /** Whether it is worth gathering for. */
  isStarred: boolean;
  /** As the file has them: `Skyrim`, or with a language, `de: Der Pate`. */
  otherTitles: string[];
}

const FILES: Record<string, Kind> = { "multiplayer-games": "game", games: "game", films: "film", series: "series" };

/** Well-known games, films and series, by object. */
export const CATALOGUE: ReadonlyMap<string, CatalogueEntry> = new Map(
  Object.entries(FILES).flatMap(([file, kind]) =>
    (readFileSync(packagePath(`catalogue/${file}.txt`), "utf8").match(/.+/g) ?? []).map((line) => {
      const [starred = "", title = "", year, ...otherTitles] = line.split("|").map((field) => field.trim());
      const object = starred.replace("*", "");
      const isStarred = starred !== object;
      return [object, { object, title, kind, year: Number(year) || undefined, isStarred, otherTitles }];
    }),
  ),
);
