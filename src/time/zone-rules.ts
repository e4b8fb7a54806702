import { createRequire } from "node:module";
import type { tz } from "moment-timezone";
import { Temporal } from "temporal-polyfill";
import { DAY, dayOf, MINUTE, type Moment, toCivil } from "../core/day.js";

export interface Zone {
  /** In its proper case. */
  name: string;
  /** How many milliseconds its clocks are ahead of UTC. */
  offsetAt(moment: Moment): number;
}

export interface ZoneRules {
  source: "node" | "moment-timezone";
  /** Of tzdata, such as 2026f. */
  version: string;
  isOld: boolean;
}

/** tzdata has a release in the first months of every year. */
const RELEASE_DUE = 182 * DAY;
/** The package lists no change of clocks after 2499, but the calendar repeats every 400 years. */
const CYCLE = { start: Date.UTC(2099, 0), length: 146_097 * DAY };

const require = createRequire(import.meta.url);

/** The rules in force: Node's or the package's, whichever are newer. */
export function zoneRules(now: Moment): ZoneRules {
  const packaged = newerPackage();
  const version = packaged?.dataVersion ?? process.versions.tz ?? "";
  const isOld = Number.parseInt(version, 10) < toCivil(dayOf(now - RELEASE_DUE)).year;
  return { source: packaged ? "moment-timezone" : "node", version, isOld };
}

export function findZone(name: string): Zone | undefined {
  const zone = /^(UTC$|[+-])/.test(name) ? undefined : newerPackage()?.zone(name);
  if (!zone) return nodeZone(name);
  const listed = (moment: Moment): Moment => Math.min(moment, CYCLE.start + ((moment - CYCLE.start) % CYCLE.length));
  return { name: zone.name, offsetAt: (moment) => Math.round(-zone.utcOffset(listed(moment)) * MINUTE) };
}

/** By Node's rules, even where they are stale. */
export function nodeZone(name: string): Zone | undefined {
  const at = (moment: Moment): Temporal.ZonedDateTime =>
    Temporal.Instant.fromEpochMilliseconds(moment).toZonedDateTimeISO(name);
  try {
    return { name: at(0).timeZoneId, offsetAt: (moment) => at(moment).offsetNanoseconds / 1e6 };
  } catch {
    return undefined;
  }
}

/** Loaded at its first use, which a thread that meets only UTC and offsets is spared. */
function newerPackage(): typeof tz | undefined {
  const packaged: typeof tz = require("moment-timezone").tz;
  return packaged.dataVersion > (process.versions.tz ?? "") ? packaged : undefined;
}
