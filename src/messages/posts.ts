import type { Moment } from "../core/day.js";
import { counted, literal, roleMention, timestamp, userMention } from "../formats/markup.js";
import type { Entry } from "../schedule/agenda.js";
import type { Meetup } from "../schedule/meetups.js";
import type { MissedMeetups } from "../schedule/missed.js";
import { isPersonal, isServer, type SpaceId, type Watch } from "../schedule/watch.js";
import { followButton, joinButton, quietButton, stopButton } from "./buttons.js";
import { levelSentence, levelTag, rarityOf } from "./levels.js";
import { type Button, fittingOrCounted, joined, type Message, paragraphs } from "./message.js";

/** So many mentions fit into 2,000 characters beside the longest object. */
export const PINGS_PER_MESSAGE = 50;

export function meetupPost(watch: Watch, meetup: Meetup, userIds: string[]): Message {
  return {
    ...aboutMeetup(watch, meetup),
    headline: joined(withRole(watch, `It's time for ${literal(watch.object)}.`), userIds.map(userMention).join(" ")),
    pings: { roleId: watch.roleId, userIds },
  };
}

export function morePingsPost(watch: Watch, userIds: string[]): Message {
  return {
    headline: joined(`Also in for ${literal(watch.object)}:`, userIds.map(userMention).join(" ")),
    pings: { roleId: null, userIds },
  };
}

export function headsUpPost(watch: Watch, meetup: Meetup, attendees: number): Message {
  const about = aboutMeetup(watch, meetup);
  const canJoin = isServer(watch.spaceId);
  const count = attendees === 0 ? "Nobody is in yet." : `**${counted(attendees, "person is", "people are")} in.**`;
  return {
    ...about,
    headline: withRole(watch, `Heads-up: ${literal(watch.object)} meets ${timestamp(meetup.at, "R")}.`),
    body: paragraphs(about.body, canJoin && `${count} Press "I'm in" to be pinged at the time, and again to back out.`),
    pings: { roleId: watch.roleId, userIds: [] },
    buttons: canJoin ? [joinButton(watch, meetup.at, attendees), ...about.buttons] : about.buttons,
  };
}

export function dailyPost(spaceId: SpaceId, entries: Entry[], until: Moment): Message {
  return {
    headline: `${counted(entries.length, "meetup")} coming up before ${timestamp(until, "f")}.`,
    body: fittingOrCounted(
      entries.map(agendaLine),
      (count) => `…and ${counted(count, "more meetup")}. \`/upcoming\` lists them all.`,
    ),
    color: rarityOf(entries.reduce((highest, { level }) => Math.max(highest, level), 0)).color,
    buttons: isPersonal(spaceId) ? [quietButton("daily")] : [],
  };
}

export function summaryOfMissed(spaceId: SpaceId, missed: MissedMeetups[]): Message {
  const total = missed.reduce((sum, { count }) => sum + count, 0);
  const lines = missed.map(({ object, count, first, last, highestLevel }) => {
    const when =
      count === 1 ? `at ${timestamp(first, "f")}` : `from ${timestamp(first, "f")} to ${timestamp(last, "f")}`;
    return `${literal(object)}: ${counted(count, "meetup")} ${when} · ${count === 1 ? "" : "up to "}${levelTag(highestLevel)}`;
  });
  return {
    headline: `I couldn't post for a while, and missed ${counted(total, "meetup")}. Sorry. \`/upcoming\` shows what is next.`,
    body: fittingOrCounted(lines, (count) => `…and those of ${counted(count, "more object")}.`),
    buttons: isPersonal(spaceId) ? [quietButton("all")] : [],
  };
}

export function markedLate(message: Message, dueAt: Moment): Message {
  return {
    ...message,
    body: paragraphs(`⏰ **This post is late.** It was due ${timestamp(dueAt, "R")}.`, message.body),
  };
}

export function agendaLine({ at, watch, level, rank }: Entry): string {
  return `${timestamp(at, "f")} ${literal(watch.object)} · ${levelTag(level)} · RDVT${rank}`;
}

function aboutMeetup(watch: Watch, { at, rank, level }: Meetup): { body: string; color: number; buttons: Button[] } {
  return {
    body: joined(
      `**RDVT${rank}** ${timestamp(at, "F")}, the same moment for everybody on earth.`,
      levelSentence(level),
      watch.note && `Note: ${literal(watch.note)}`,
    ),
    color: rarityOf(level).color,
    buttons: [isPersonal(watch.spaceId) ? stopButton(watch.object) : followButton(watch)],
  };
}

function withRole({ roleId }: Watch, text: string): string {
  return roleId ? `${roleMention(roleId)} ${text}` : text;
}
