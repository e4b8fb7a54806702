import { type Day, dayOf } from "../core/day.js";
import { readDate } from "../input/typed-date.js";
import { DEFAULT_SETTINGS } from "../schedule/settings.js";
import { knownZone, machineZone } from "../time/zones.js";
import { type Context, settingsUnlessAway } from "./context.js";

export async function resolveDate(typed: string | undefined, context: Context): Promise<Day> {
  const { now, language } = context;
  return typed === undefined ? dayOf(now) : readDate(typed, { now, language, timezone: await zoneOf(context) });
}

/** The person's own zone, or else the server's. The terminal falls back on the machine's. */
async function zoneOf({ own, space }: Context): Promise<string> {
  for (const each of new Set([own, space])) {
    const { timezone } = await settingsUnlessAway(each);
    if (timezone !== DEFAULT_SETTINGS.timezone && knownZone(timezone)) return timezone;
  }
  return space.id === "local" ? machineZone() : DEFAULT_SETTINGS.timezone;
}
