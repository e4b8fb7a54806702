import { dateText, dayOf, isInRange, type Moment } from "../core/day.js";
import { type Standing, standingOf } from "../directory/standing.js";
import { UserError } from "../errors/user-error.js";
import { type MeetupParts, readToken, staleButton, VIA, type Via } from "../messages/ids.js";
import { type Message, worded } from "../messages/message.js";
import { pledgeReply } from "../messages/replies/pledges.js";
import { type Crowd, isJoinable, type Pledge } from "../schedule/crowd.js";
import { LIMITS } from "../schedule/limits.js";
import { type Meetup, type MeetupId, meetupOn, periodOf } from "../schedule/meetups.js";
import type { PostKind } from "../schedule/posts.js";
import { dmsOf, isServer } from "../schedule/watch.js";
import { literal, timestamp } from "../wording/markup.js";
import { say, sentences, type Text } from "../wording/text.js";
import { type Context, privately } from "./context.js";
import { watchingChannel } from "./watch-here.js";
/** Saves a pledge with all the checks, and says where the person stands. Every way to pledge ends here. */
export async function pledge(
  meetup: Meetup,
  minimum: number,
  via: Via,
  context: Context,
  post?: { kind: PostKind; channelId: string },
): Promise<Message> {
  const { space, own, userId } = context;
  const { object, at } = meetup;
  requireJoinable(at, context);
  const isOnPost = via === VIA.post && isServer(space.id);
  const scope = isOnPost ? await scopeOfPosts(context) : space.id === "local" ? "closed" : "open";
  const channelId = isOnPost ? (post?.channelId ?? (await watchingChannel(context, { object }))) : dmsOf(userId);
  const place = { spaceId: space.id, channelId, madeOn: post?.kind ?? null, keepsPlace: via === VIA.kept };
  return replyTo(meetup, await own.pledge({ object, at, minimum, scope, ...place }), context);
}

async function scopeOfPosts({ space }: Context): Promise<Pledge["scope"]> {
  return (await space.settings()).share ? "shared" : "closed";
}

export async function replyTo(meetup: Meetup, crowd: Crowd, context: Context): Promise<Message> {
  const { directory } = context;
  const standing = standingOf(privately(context), meetup, crowd, context);
  if (!standing) throw new UserError("pledge.none");
  await context.longNames.keepFor([meetup], context.now);
  const [others, notice] = await Promise.all([
    directory.gatheringsOf(meetup.object, { ...periodOf(dayOf(meetup.at)), except: meetup.at }, privately(context)),
    checkDms(standing, context),
  ]);
  return pledgeReply(standing, directory.rivalAmong(others, standing.turnout), notice);
}

export async function withdraw(meetup: MeetupId, context: Context): Promise<Text> {
  requireJoinable(meetup.at, context);
  return (await context.own.withdraw(meetup))
    ? say("pledge.withdrawn", { object: literal(meetup.object), time: timestamp(meetup.at, "F") })
    : say("pledge.none");
}

export function requireJoinable(at: Moment, { now }: Context): void {
  if (at <= now) throw new UserError("join.begun", { time: timestamp(at, "F") });
  const days = LIMITS.pledgeDays;
  if (!isJoinable(at, now)) throw new UserError("join.tooFar", { days, last: dateText(dayOf(now) + days) });
}

export async function readMeetup({ day, rank, token }: MeetupParts, { longNames }: Context): Promise<Meetup> {
  if (!isInRange(day)) throw staleButton();
  return meetupOn(await readToken(token, longNames), day, rank);
}

/**
 * Only sending a DM finds out whether they are closed, which another pledge of the last day may have done.
 * Returns what the person should know. The pledge stands either way, since others count on it.
 */
async function checkDms({ meetup, pledge, calledIn }: Standing, context: Context): Promise<Text | undefined> {
  const { own, messageUser, language } = context;
  if (pledge.dmId !== null || (calledIn && pledge.minimum === 1)) return undefined;
  if (!messageUser) {
    // The terminal has no DMs, and prints what would be one.
    await own.noteDms(context.channelId);
    return undefined;
  }
  const receipt = worded({ headline: say("pledge.receipt", { object: literal(meetup.object) }) }, language);
  const channel = await messageUser(receipt).catch((error: unknown) =>
    error instanceof UserError && error.phrase[0] === "dm.refused" ? "closed" : undefined,
  );
  if (channel === "closed") return sentences(say("pledge.noDms"), say("problem.dmsClosed"));
  if (channel) await own.noteDms(channel.id);
  return undefined;
}
