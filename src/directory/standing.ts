import type { Crowd, Pledge, Turnout, Viewer } from "../schedule/crowd.js";
import { onPostOf } from "../schedule/gathering.js";
import type { Meetup } from "../schedule/meetups.js";
import { pageOf, type Site } from "./site.js";
/** Where one person stands with a meetup that they have pledged to. */
export interface Standing {
  meetup: Meetup;
  /** Their latest. */
  pledge: Pledge;
  isOpen: boolean;
  /** The channel that pings them, unless they are called by DM. */
  calledIn: string | undefined;
  /** How many more must come for them to be in. */
  missing: number;
  turnout: Turnout;
  page: string | undefined;
}

/** Somebody whose pledge is closed sees the numbers of its space, wherever they ask. */
export function standingOf(viewer: Required<Viewer>, meetup: Meetup, crowd: Crowd, site: Site): Standing | undefined {
  const { userId, spaceId } = viewer;
  const pledges = crowd.pledgesOf(userId);
  const [pledge] = pledges;
  if (!pledge) return undefined;
  const closed = pledges.find(({ scope }) => scope === "closed");
  const turnout = crowd.turnout({ userId, spaceId: closed?.spaceId ?? spaceId }, true);
  return {
    meetup,
    pledge,
    isOpen: pledges.some(({ scope }) => scope !== "closed"),
    calledIn: onPostOf(pledges)?.channelId,
    missing: crowd.missingFor(userId),
    turnout: closed && closed.spaceId !== spaceId ? { ...turnout, here: 0 } : turnout,
    page: pageOf(meetup.object, site, meetup),
  };
}
