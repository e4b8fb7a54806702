import { rawTimeZones } from "@vvo/tzdb";
import cityTimezones from "city-timezones";

/** Something that people type to name a time zone. */
export interface Place {
  /** An IANA name, a city, a country or an abbreviation. */
  label: string;
  timezone: string;
  key: string;
  /** Of a city, where it is known. */
  population?: number;
}

/** Names that the data lacks. Ireland's standard time is its summer time, so the data has only GMT for it. */
const EXTRAS = { IST: "Europe/Dublin", UK: "Europe/London", Washington: "America/New_York" };

const CITIES = cityTimezones.cityMapping.filter(({ timezone }) => timezone).sort((a, b) => b.pop - a.pop);
const RANK_BY_SIZE = new Map(CITIES.map(({ timezone }, rank) => [timezone, rank] as const).reverse());
const rankOf = (timezone: string): number => RANK_BY_SIZE.get(timezone) ?? CITIES.length;
const ZONES = rawTimeZones.toSorted((a, b) => rankOf(a.name) - rankOf(b.name));
const NAMES = [...new Set(ZONES.flatMap((zone) => zone.group))].filter((name) => name.includes("/"));

/** Within each kind, the zones with the largest cities come first. */
export const PLACES: Place[] = [
  place("UTC", "UTC"),
  ...CITIES.map(({ city, timezone, pop }) => ({ ...place(city, timezone), population: pop })),
  ...ZONES.flatMap((zone) => zone.mainCities.filter(Boolean).map((city) => place(city, zone.name))),
  ...NAMES.filter((name) => !name.startsWith("Etc/")).map((name) => place(cityOf(name), name)),
  ...ZONES.map((zone) => place(zone.countryName, zone.name)),
  ...ZONES.flatMap(({ name, abbreviation, dstAbbreviation, alternativeName }) =>
    [abbreviation, dstAbbreviation, alternativeName].flatMap((label) => (label ? place(label, name) : [])),
  ),
  ...Object.entries(EXTRAS).map(([label, timezone]) => place(label, timezone)),
  ...NAMES.map((name) => place(name, name)),
];

/** Lets "sao paulo" find São Paulo. */
export function placeKey(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^a-z\d]/g, "");
}

function cityOf(name: string): string {
  return name.slice(name.lastIndexOf("/") + 1).replaceAll("_", " ");
}

function place(label: string, timezone: string): Place {
  return { label, timezone, key: placeKey(label) };
}
