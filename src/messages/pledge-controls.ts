import type { Gathering } from "../directory/directory.js";
import { LIMITS } from "../schedule/limits.js";
import type { Occasion } from "../schedule/posts.js";
import { momentText } from "../time/date-names.js";
import { knownZone } from "../time/zones.js";
import { shorten } from "../wording/markup.js";
import { dotted, say, type Text } from "../wording/text.js";
import { ID, type MeetupParts, partsOf, VIA, type Via } from "./ids.js";
import type { Button, Menu } from "./message.js";

const NAME_LENGTH = 60;

export function pledgeButton(label: Text, meetup: Occasion, via: Via, minimum = 1): Button {
  return { label, id: ID.pledge.of({ via, minimum, ...partsOf(meetup) }) };
}

/** The two buttons of a heads-up or an invitation. */
export function postButtons(id: typeof ID.join, watchId: number, meetup: Occasion): Button[] {
  const join: Button = { label: say("button.join"), id: id.of({ watchId, at: meetup.at }), emphasis: "main" };
  return [join, minimumButton(meetup, VIA.post)];
}

export function minimumButton(meetup: Occasion, via: Via): Button {
  return { label: say("button.minimum"), id: ID.askMinimum.of({ via, ...partsOf(meetup) }) };
}

export function rivalButtons(rival: Gathering | undefined, via: Via, minimum = 1): Button[] {
  return rival ? [pledgeButton(say("button.joinRank", { rank: rival.rank }), rival, via, minimum)] : [];
}

/** One pick pledges. */
export function pledgeMenu(meetups: Occasion[], timezone: string, via: Via, minimum = 1): Menu {
  const choices = meetupChoices(meetups, timezone, (parts) => ID.pledge.of({ via, minimum, ...parts }));
  return { label: minimum > 1 ? say("join.choice", { minimum }) : say("button.join"), choices };
}

/** A menu takes no timestamps, so its times are in one zone. Where all are of one object, the time comes first. */
export function meetupChoices(
  meetups: Occasion[],
  timezone: string,
  idOf: (parts: MeetupParts) => string,
): Menu["choices"] {
  const isOneObject = meetups.every(({ object }) => object === meetups[0]?.object);
  const byId = new Map(meetups.map((meetup) => [idOf(partsOf(meetup)), meetup]));
  return [...byId].slice(0, LIMITS.choices).map(([id, { object, at, rank }]) => ({
    id,
    label: dotted(!isOneObject && shorten(object, NAME_LENGTH), momentText(at, knownZone(timezone) ?? "UTC")),
    remark: dotted(isOneObject && shorten(object, NAME_LENGTH), `RDVT${rank}`),
  }));
}
