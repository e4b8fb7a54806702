import type { Moment } from "../../core/day.js";
import type { Others } from "../../directory/site.js";
import type { Standing } from "../../directory/standing.js";
import type { Turnout } from "../../schedule/crowd.js";
import type { Meetup, MeetupId } from "../../schedule/meetups.js";
import { isPersonal, type Watch } from "../../schedule/watch.js";
import { rarityOf } from "../../wording/levels.js";
import { literal, timestamp, userMention } from "../../wording/markup.js";
import { joined, say, sentences } from "../../wording/text.js";
import { pageLink, turnoutLine } from "../company.js";
import { ID } from "../ids.js";
import type { Message } from "../message.js";
import { postButtons } from "../pledge-controls.js";
import { goAnywayButton, howCalled, placedInTime, withdrawButton } from "../replies/pledges.js";
import { stopButton } from "./watch-posts.js";
export function callPost(meetup: Meetup, userIds: string[], turnout: Turnout, page: string | undefined): Message {
  return {
    headline: joined(say("post.meetup", { object: literal(meetup.object) }), userIds.map(userMention).join(" ")),
    body: joined(say("post.moment", { rank: meetup.rank, time: timestamp(meetup.at, "F") }), turnoutLine(turnout)),
    color: rarityOf(meetup.level).color,
    pings: { roleId: null, userIds },
    link: pageLink(page),
  };
}

export function morePingsPost({ object }: MeetupId, userIds: string[]): Message {
  return {
    headline: joined(say("post.morePings", { object: literal(object) }), userIds.map(userMention).join(" ")),
    pings: { roleId: null, userIds },
  };
}

export function newsPost(news: "isOn" | "fellThrough" | "stillWaiting", standing: Standing, now: Moment): Message {
  const { meetup, missing, turnout, page } = standing;
  const buttons = [...(missing > 0 ? [goAnywayButton(meetup)] : []), withdrawButton(meetup)];
  return {
    headline: say(`pledge.${news}`, placedInTime(meetup)),
    body: missing > 0 ? say("pledge.missing", { missing }) : sentences(turnoutLine(turnout), howCalled(standing)),
    color: rarityOf(meetup.level).color,
    buttons: now < meetup.at ? buttons : [],
    link: pageLink(page),
  };
}

export function invitationPost(watch: Watch, meetup: Meetup, others: Pick<Others, "turnout" | "page">): Message {
  const { turnout, page } = others;
  return {
    headline: say("post.invitation", placedInTime(meetup)),
    body: joined(turnoutLine(turnout), watch.note && say("watch.note", { note: literal(watch.note) })),
    color: rarityOf(meetup.level).color,
    buttons: [
      ...postButtons(ID.accept, watch.id, meetup),
      ...(isPersonal(watch.spaceId) ? [stopButton(watch.object)] : []),
    ],
    link: pageLink(page),
  };
}
