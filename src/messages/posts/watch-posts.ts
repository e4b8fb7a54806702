import type { Moment } from "../../core/day.js";
import type { Others } from "../../directory/site.js";
import type { Entry } from "../../schedule/agenda.js";
import type { Meetup } from "../../schedule/meetups.js";
import type { MissedMeetups } from "../../schedule/missed.js";
import { referenceOf } from "../../schedule/reference.js";
import type { Settings } from "../../schedule/settings.js";
import { isPersonal, isServer, type SpaceId, type Watch } from "../../schedule/watch.js";
import { momentText } from "../../time/date-names.js";
import { knownZone } from "../../time/zones.js";
import { levelSentence, levelTag, rarityOf } from "../../wording/levels.js";
import { literal, printable, roleMention, shorten, timestamp, userMention } from "../../wording/markup.js";
import { dotted, joined, paragraphs, say, sentences, type Text } from "../../wording/text.js";
import { companyLine, pageLink } from "../company.js";
import { ID } from "../ids.js";
import { type Button, fittingOrCounted, type Message } from "../message.js";
import { discoverButton } from "../replies/discover.js";
import { setupButton } from "../replies/settings.js";

/** So many mentions fit into 2,000 characters beside the longest object. */
export const PINGS_PER_MESSAGE = 50;
/** Leaves room for the time within a title's 100 characters. */
const OBJECT_IN_TITLE = 50;

/** A forum has one post for all its daily announcements and summaries. */
export const STANDING_POST_TITLE: Text = say("post.standing");

export function meetupPost(watch: Watch, meetup: Meetup, userIds: string[], others?: Others): Message {
  const text = withRole(watch, say("post.meetup", { object: literal(watch.object) }));
  return {
    ...aboutMeetup(watch, meetup, others),
    headline: joined(text, userIds.map(userMention).join(" ")),
    pings: { roleId: watch.roleId, userIds },
  };
}

export function morePingsPost(watch: Watch, userIds: string[]): Message {
  return {
    headline: joined(say("post.morePings", { object: literal(watch.object) }), userIds.map(userMention).join(" ")),
    pings: { roleId: null, userIds },
  };
}

export function headsUpPost(watch: Watch, meetup: Meetup, attendees: number, others?: Others): Message {
  const about = aboutMeetup(watch, meetup, others);
  const canJoin = isServer(watch.spaceId);
  const join: Button = {
    label: say("button.join", { attendees }),
    id: ID.join.of({ watchId: watch.id, at: meetup.at }),
    emphasis: "main",
  };
  return {
    ...about,
    headline: withRole(watch, say("post.headsUp", { object: literal(watch.object), when: timestamp(meetup.at, "R") })),
    body: paragraphs(about.body, canJoin && say("post.attendees", { attendees })),
    pings: { roleId: watch.roleId, userIds: [] },
    buttons: canJoin ? [join, ...about.buttons] : about.buttons,
  };
}

export function dailyPost(spaceId: SpaceId, entries: Entry[], until: Moment): Message {
  return {
    headline: say("post.daily", { meetups: entries.length, until: timestamp(until, "f") }),
    body: fittingOrCounted(entries.map(agendaLine), (meetups) => say("post.daily.more", { meetups })),
    color: rarityOf(entries.reduce((highest, { level }) => Math.max(highest, level), 0)).color,
    buttons: quietButtons(spaceId, "daily"),
  };
}

export function summaryOfMissed(spaceId: SpaceId, missed: MissedMeetups[]): Message {
  const lines = missed.map(({ object, count, first, last, highestLevel }) =>
    say("post.missed.line", {
      object: literal(object),
      meetups: count,
      first: timestamp(first, "f"),
      last: timestamp(last, "f"),
      level: levelTag(highestLevel),
    }),
  );
  return {
    headline: say("post.missed", { meetups: missed.reduce((sum, { count }) => sum + count, 0) }),
    body: fittingOrCounted(lines, (objects) => say("post.missed.more", { objects })),
    buttons: quietButtons(spaceId, "all"),
  };
}

export function greetingPost(): Message {
  return {
    headline: say("post.greeting"),
    body: say("post.greeting.body"),
    buttons: [{ ...setupButton(), emphasis: "main" }, discoverButton()],
  };
}

/** For a thread or a forum post. A title takes no markup, so its time is in the space's zone. */
export function threadTitle({ object }: Watch, { at }: Meetup, { timezone }: Settings): Text {
  return dotted(shorten(printable(object).trim(), OBJECT_IN_TITLE), momentText(at, knownZone(timezone) ?? "UTC"));
}

export function markedLate(message: Message, dueAt: Moment): Message {
  return { ...message, body: paragraphs(say("post.late", { when: timestamp(dueAt, "R") }), message.body) };
}

export function agendaLine({ at, watch, level, rank }: Entry): string {
  return `${timestamp(at, "f")} ${literal(watch.object)} · ${levelTag(level)} · RDVT${rank}`;
}

export function stopButton(object: string): Button {
  return { label: say("button.stop"), id: ID.stop.of({ reference: referenceOf(object) }), emphasis: "danger" };
}

function aboutMeetup(
  watch: Watch,
  { at, rank, level }: Meetup,
  others: Others | undefined,
): Pick<Message, "body" | "color" | "link"> & { buttons: Button[] } {
  const follow = { label: say("button.remind"), id: ID.offerFollowing.of({ watchId: watch.id }) };
  return {
    body: joined(
      say("post.moment", { rank, time: timestamp(at, "F") }),
      levelSentence(level),
      others &&
        sentences(
          companyLine(others.company),
          others.elsewhere > 0 && say("company.elsewhere", { people: others.elsewhere }),
        ),
      watch.note && say("watch.note", { note: literal(watch.note) }),
    ),
    color: rarityOf(level).color,
    buttons: isPersonal(watch.spaceId) ? [stopButton(watch.object)] : [follow],
    link: pageLink(others?.page),
  };
}

/** `daily` turns the daily announcement off, `all` pauses everything. */
function quietButtons(spaceId: SpaceId, what: "daily" | "all"): Button[] {
  const button: Button = { label: say(`button.quiet.${what}`), id: ID.quiet.of({ what }), emphasis: "danger" };
  return isPersonal(spaceId) ? [button] : [];
}

function withRole({ roleId }: Watch, text: Text): Text {
  return sentences(roleId && roleMention(roleId), text);
}
