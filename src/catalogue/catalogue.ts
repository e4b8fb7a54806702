import entries from "./catalogue.json" with { type: "json" };

export interface CatalogueEntry {
  object: string;
  title: string;
  kind: "game" | "film";
}

/** Well-known games and films, by object. */
export const CATALOGUE: ReadonlyMap<string, CatalogueEntry> = new Map(
  entries.map((entry) => [entry.object, { ...entry, kind: entry.kind === "film" ? "film" : "game" }]),
);
