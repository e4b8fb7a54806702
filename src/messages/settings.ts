import type { Moment } from "../core/day.js";
import { literal, timestamp } from "../formats/markup.js";
import { clockText, hoursText } from "../formats/typed-hours.js";
import { nextAnnouncement, type Settings, zoned } from "../schedule/settings.js";
import { joined, type Message, paragraphs } from "./message.js";
import { narrowHoursWarning } from "./watches.js";

export function settingsReport(settings: Settings, saved: boolean, now: Moment): Message {
  const { timezone, hours, daily, dailyTime, paused } = settings;
  const { hour, minute } = zoned(now, timezone);
  const next = daily && !paused ? `; the next is due ${timestamp(nextAnnouncement(settings, now), "R")}` : "";
  return {
    headline: saved ? "Saved. These settings hold from now on." : "The settings here.",
    body: paragraphs(
      joined(
        `**timezone** ${literal(timezone)}, where it is ${clockText(hour * 60 + minute)} now`,
        `**hours** ${hours ? `${hoursText(hours)}: a watch takes the lowest ranks that fall within them` : "off: meetups come at any hour"}`,
        `**daily** ${daily ? "on: each channel gets a list of the meetups ahead" : "off: no daily announcement"}`,
        `**daily-time** ${clockText(dailyTime)}${next}`,
        `**paused** ${paused ? "yes: nothing is posted, and resuming brings no backlog" : "no"}`,
      ),
      joined(
        hours && timezone === "UTC" && "These hours are in UTC. Set `timezone` to have them in local time.",
        narrowHoursWarning(settings),
      ),
    ),
  };
}
