import { Temporal } from "temporal-polyfill";
import type { Moment } from "../core/day.js";
import { UserError } from "../errors/user-error.js";

export function zoned(moment: Moment, timezone: string): Temporal.ZonedDateTime {
  const instant = Temporal.Instant.fromEpochMilliseconds(moment);
  try {
    return instant.toZonedDateTimeISO(timezone);
  } catch {
    // Another Node has stored it.
    throw new UserError("settings.unknownZone", { timezone: `\`${timezone}\`` });
  }
}

/** The name in its proper case, if this runtime has the zone. */
export function knownZone(name: string): string | undefined {
  try {
    return zoned(0, name).timeZoneId;
  } catch {
    return undefined;
  }
}
