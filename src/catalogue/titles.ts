import type { Language } from "../wording/languages.js";
import { CATALOGUE, type CatalogueEntry } from "./catalogue.js";
import { keysOf, plainName } from "./keys.js";

const LANGUAGE_TAG = /^[a-z]{2}(?:-419)?: /;
/** Only a title with a language loses these, since Die Hard is not German. */
const FOREIGN_ARTICLE = /^[a-z]{2}(?:-419)?: (?:(?:Der|Die|Das|Les?|Las?|El|Los|Os?|As) |L')/;

let byKey: Map<string, CatalogueEntry[]> | undefined;

/** The entries that have this as one of their titles, however it is written, but without typos. */
export function thingsCalled(title: string): CatalogueEntry[] {
  const index = (byKey ??= indexTitles());
  return [...new Set(keysOf(plainName(title)).flatMap((key) => index.get(key) ?? []))];
}

export function titleIn({ title, otherTitles }: CatalogueEntry, language: Language): string {
  const tag = `${language.slice(0, 2)}: `;
  return otherTitles.find((other) => other.startsWith(tag))?.slice(tag.length) ?? title;
}

function indexTitles(): Map<string, CatalogueEntry[]> {
  const index = new Map<string, CatalogueEntry[]>();
  for (const entry of CATALOGUE.values()) {
    const titles = [entry.title, ...entry.otherTitles].flatMap((title) => [
      title.replace(LANGUAGE_TAG, ""),
      title.replace(FOREIGN_ARTICLE, "").replace(LANGUAGE_TAG, ""),
    ]);
    const keys = [...new Set(titles)].flatMap((title) => keysOf(plainName(title), entry.object.split("_")));
    for (const key of new Set(keys)) index.set(key, [...(index.get(key) ?? []), entry]);
  }
  return index;
}
