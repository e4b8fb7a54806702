import { channelMention, counted, literal, roleMention, timestamp } from "../formats/markup.js";
import { hoursText } from "../formats/typed-hours.js";
import { chanceOfNoMeetup, type Meetup, meetupsPerDay } from "../schedule/meetups.js";
import type { Settings } from "../schedule/settings.js";
import { type Change, isServer, type Watch, type WatchOptions } from "../schedule/watch.js";
import { frequencyOf, levelTag, postRate } from "./levels.js";
import { joined, type Message, paragraphs } from "./message.js";
import { spellingHint } from "./objects.js";

export const PAUSED_NOTICE = "⏸️ Posts are paused. Set `paused` to false in `/settings` to resume.";
export const NO_WATCHES = "Nothing is watched here yet. Start with `/watch Xonotic`, or whatever you love.";

/** From this share of days without a meetup, hours get a warning. */
const NARROW_HOURS = 0.05;

export interface WatchOutlook {
  watch: WatchOptions & Pick<Watch, "object">;
  /** From `inChannel`. */
  where: string;
  effect: Change["effect"];
  settings: Settings;
  next: Meetup | undefined;
  notices: string[];
}

export function watchConfirmation({ watch, where, effect, settings, next, notices }: WatchOutlook): Message {
  const name = literal(watch.object) + where;
  const headlines = {
    added: `Watching ${name}.`,
    changed: `Changed the watch on ${name}.`,
    unchanged: `Already watching ${name}, just so.`,
  };
  const days =
    watch.level === 0 ? "every day" : `on each day of RDV${watch.level} or higher (${frequencyOf(watch.level)})`;
  const hours = settings.hours ? `, within ${hoursText(settings.hours)} (${settings.timezone})` : "";
  const perDay = meetupsPerDay(watch, settings);
  const rate = perDay === watch.ranks ? "" : ` That is ${postRate(perDay)}.`;
  return {
    headline: headlines[effect],
    body: paragraphs(
      joined(
        `I post ${counted(watch.ranks, "meetup")} ${days}${hours}.${rate}`,
        settings.daily && "A daily announcement lists what is ahead; `/settings` turns that off.",
        !settings.paused && nextLine(next),
        extrasOf(watch),
      ),
      joined(settings.paused && PAUSED_NOTICE, narrowHoursWarning(settings), ...notices.map((notice) => `⚠️ ${notice}`)),
      spellingHint(watch.object),
    ),
  };
}

export function narrowHoursWarning({ hours }: Settings): string | undefined {
  const chance = hours ? chanceOfNoMeetup(hours) : 0;
  if (chance < NARROW_HOURS) return undefined;
  return `⚠️ The hours are so narrow that on ${Math.round(chance * 100)}% of days no time falls within them, and there is no meetup.`;
}

export function nextLine(next: Meetup | undefined): string {
  if (!next) return "Next: none within a year. `/next` looks further.";
  return `Next: ${timestamp(next.at, "F")} (${timestamp(next.at, "R")}) · ${levelTag(next.level)} · RDVT${next.rank}`;
}

export function extrasOf({ lead, roleId, note, event }: WatchOptions): string {
  const extras = [
    lead > 0 && `Heads-up ${counted(lead, "minute")} before`,
    roleId && `Pings ${roleMention(roleId)}`,
    event && "Server event",
    note && `Note: ${literal(note)}`,
  ];
  return extras.filter(Boolean).join(" · ");
}

/** " in #games". Only a server has channels to tell apart. */
export function inChannel({ spaceId, channelId }: Pick<Watch, "spaceId" | "channelId">): string {
  return isServer(spaceId) ? ` in ${channelMention(channelId)}` : "";
}
