import { readTimezone, suggestTimezones } from "../src/formats/timezones.js";
import { readHours, readTime } from "../src/formats/typed-hours.js";
import type { Message } from "../src/messages/message.js";
import { settingsReport } from "../src/messages/settings.js";
import { type Command, defineCommand } from "../src/request/command.js";
import { boolean, type Suggestion, text } from "../src/request/options.js";
import type { Settings } from "../src/schedule/settings.js";

export const settings: Command = defineCommand({
  name: "settings",
  description: "Show or change the time zone, waking hours and daily announcement",
  audience: "managers",
  options: {
    timezone: text("A city or a zone, such as Berlin or America/New_York (at first: UTC)", suggestZones),
    hours: text("The local hours that meetups must fall within, such as 18:00-23:30 or 6pm-11pm, or off"),
    daily: boolean("Announce each day's meetups beforehand (at first: on)"),
    "daily-time": text("The local time of the daily announcement, such as 09:00 (at first: 00:00)"),
    paused: boolean("Stop all posts; resuming brings no backlog"),
  },
  async run({ timezone, hours, daily, "daily-time": dailyTime, paused }, { store, spaceId, now }): Promise<Message> {
    const change: Partial<Settings> = {};
    if (timezone !== undefined) change.timezone = readTimezone(timezone, now);
    if (hours !== undefined) change.hours = readHours(hours);
    if (daily !== undefined) change.daily = daily;
    if (dailyTime !== undefined) change.dailyTime = readTime(dailyTime);
    if (paused !== undefined) change.paused = paused;

    if (Object.keys(change).length === 0) return settingsReport(await store.spaces.settings(spaceId), false, now);
    return settingsReport(await store.spaces.changeSettings(spaceId, change, now), true, now);
  },
});

function suggestZones(typed: string): Suggestion[] {
  return suggestTimezones(typed).map(({ label, timezone }) => ({
    label: label === timezone ? label : `${label} (${timezone})`,
    value: timezone,
  }));
}
