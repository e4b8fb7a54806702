import { rawTimeZones } from "@vvo/tzdb";
import { DAY, type Moment, padded } from "../core/day.js";
import { zoned } from "../schedule/settings.js";
import { UserError } from "../user-error.js";
import { excerpt, listed, literal } from "./markup.js";

export interface Place {
  /** A zone's IANA name, or a city or country in it. */
  label: string;
  timezone: string;
  key: string;
}

const UTC_OFFSET = /^(?:utc|gmt)? ?([+-]) ?(0?\d|1[0-4])(?::?([0-5]\d))?$/i;
const MAX_CANDIDATES = 8;

/** Zones with many aliases come first: they are the ones that most people mean. */
const ZONES = rawTimeZones.toSorted((a, b) => b.group.length - a.group.length);
const NAMES = [...new Set(ZONES.flatMap((zone) => zone.group))].filter((name) => name.includes("/"));
const PLACES: Place[] = [
  place("UTC", "UTC"),
  ...ZONES.flatMap((zone) => zone.mainCities.filter(Boolean).map((city) => place(city, zone.name))),
  ...NAMES.filter((name) => !name.startsWith("Etc/")).map((name) => place(cityOf(name), name)),
  ...ZONES.map((zone) => place(zone.countryName, zone.name)),
  ...ZONES.flatMap(({ name, abbreviation, dstAbbreviation, alternativeName }) =>
    [abbreviation, dstAbbreviation, alternativeName].flatMap((label) => (label ? place(label, name) : [])),
  ),
  // Ireland's standard time is its summer time, so the zone data lists only GMT for it.
  place("IST", "Europe/Dublin"),
  ...NAMES.map((name) => place(name, name)),
];

/** Reads an IANA name, a city, a country, an abbreviation or `UTC+2`, in any letter case. */
export function readTimezone(typed: string, now: Moment): string {
  const text = typed.replace(/[\p{Pd}−]/gu, "-").trim();
  if (/^(utc|gmt|z)$/i.test(text)) return "UTC";
  const [, sign, hours, minutes = "00"] = UTC_OFFSET.exec(text) ?? [];
  if (sign) return `${sign}${padded(Number(hours), 2)}:${minutes}`;
  const named = text.includes("/") ? knownName(text.replaceAll(" ", "_")) : undefined;
  if (named) return named;

  const key = toKey(text);
  const matches = PLACES.filter((candidate) => candidate.key === key);
  const [only, ...others] = differentClocks(matches, now);
  if (only && others.length === 0) return only;
  if (!only)
    throw new UserError(`I know no time zone ${excerpt(typed)}. Type a large city near you, or \`Europe/Berlin\`.`);
  const candidates = [only, ...others].slice(0, MAX_CANDIDATES).map(literal);
  throw new UserError(
    `${excerpt(typed)} could be ${listed(candidates, "or")}. Choose one, or type a large city near you.`,
  );
}

/** One place for each zone that fits what has been typed so far, the closest match first. */
export function suggestTimezones(typed: string): Place[] {
  const key = toKey(typed);
  const byZone = new Map<string, Place>();
  for (const fits of [(k: string) => k === key, (k: string) => k.startsWith(key), (k: string) => k.includes(key)]) {
    for (const candidate of PLACES) {
      if (fits(candidate.key) && !byZone.has(candidate.timezone)) byZone.set(candidate.timezone, candidate);
    }
  }
  return [...byZone.values()];
}

/** One zone for each way in which the places' clocks run through the year. */
function differentClocks(places: Place[], now: Moment): string[] {
  const halfYear = 183 * DAY;
  const byOffsets = new Map<string, string>();
  for (const timezone of new Set(places.map((candidate) => candidate.timezone))) {
    if (!knownName(timezone)) continue;
    const offsets = [now, now + halfYear].map((moment) => zoned(moment, timezone).offset).join();
    if (!byOffsets.has(offsets)) byOffsets.set(offsets, timezone);
  }
  return [...byOffsets.values()];
}

/** The name in its proper case, if this runtime has the zone. */
function knownName(name: string): string | undefined {
  try {
    return zoned(0, name).timeZoneId;
  } catch {
    return undefined;
  }
}

function cityOf(name: string): string {
  return name.slice(name.lastIndexOf("/") + 1).replaceAll("_", " ");
}

function place(label: string, timezone: string): Place {
  return { label, timezone, key: toKey(label) };
}

/** Lets "sao paulo" find São Paulo. */
function toKey(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^a-z\d]/g, "");
}
