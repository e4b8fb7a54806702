import { type CivilDate, DAY, type Day, dayOf, MINUTE, type Moment, padded, toCivil } from "../core/day.js";
import { UserError } from "../errors/user-error.js";
import { findZone } from "./zone-rules.js";

/** What a zone's calendars and clocks show. */
export interface LocalTime extends CivilDate {
  hour: number;
  minute: number;
  /** Such as -07:00. */
  offset: string;
}

export function zoned(moment: Moment, timezone: string): LocalTime {
  const offset = offsetAt(moment, timezone);
  const shown = new Date(moment + offset);
  const [hour, minute] = [shown.getUTCHours(), shown.getUTCMinutes()];
  return { ...toCivil(dayOf(moment + offset)), hour, minute, offset: offsetText(offset) };
}

/** How many milliseconds the zone's clocks are ahead of UTC. */
export function offsetAt(moment: Moment, timezone: string): number {
  const zone = findZone(timezone);
  // A process with other rules has stored it.
  if (!zone) throw new UserError("settings.unknownZone", { timezone: `\`${timezone}\`` });
  return zone.offsetAt(moment);
}

export function localDay(moment: Moment, timezone: string): Day {
  return dayOf(moment + offsetAt(moment, timezone));
}

/** When a local day's clock shows `minutes`. A skipped time comes that much later, and a repeated one counts first. */
export function momentAt(day: Day, minutes: number, timezone: string): Moment {
  const shown = day * DAY + minutes * MINUTE;
  const [before, after] = [offsetAt(shown - DAY, timezone), offsetAt(shown + DAY, timezone)];
  return shown - ([before, after].find((offset) => offsetAt(shown - offset, timezone) === offset) ?? before);
}

/** The name in its proper case, if the rules have the zone. */
export function knownZone(name: string): string | undefined {
  return findZone(name)?.name;
}

export function isFixedOffset(timezone: string): boolean {
  return /^(Etc\/GMT)?[+-]/.test(timezone);
}

/** "-07:00", which also serves as a zone. */
export function offsetText(offset: number): string {
  const minutes = Math.trunc(Math.abs(offset) / MINUTE);
  return `${offset < 0 ? "-" : "+"}${padded(Math.floor(minutes / 60), 2)}:${padded(minutes % 60, 2)}`;
}

/** Node has no name for a `TZ` that is a zone's file, and just an offset for one that names no zone. */
export function machineZone(): string {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  const name = timeZone ?? process.env.TZ?.split("zoneinfo/")[1] ?? "";
  return knownZone(name) ?? offsetText(-new Date().getTimezoneOffset() * MINUTE);
}
