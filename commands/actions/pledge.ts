import type { Moment } from "../../src/core/day.js";
import { othersAt } from "../../src/directory/site.js";
import { UserError } from "../../src/errors/user-error.js";
import { ID, VIA } from "../../src/messages/ids.js";
import { invitationPost } from "../../src/messages/posts/pledge-posts.js";
import { headsUpPost } from "../../src/messages/posts/watch-posts.js";
import { minimumQuestion } from "../../src/messages/replies/pledges.js";
import { type Action, type Answer, defineAction } from "../../src/request/command.js";
import type { Context } from "../../src/request/context.js";
import { pledge, readMeetup, replyTo, requireJoinable, withdraw } from "../../src/request/pledging.js";
import { watchOfPost } from "../../src/request/watch-here.js";
import { meetupAt } from "../../src/schedule/meetups.js";
import { type PostKind, postKey } from "../../src/schedule/posts.js";
import { referenceOf } from "../../src/schedule/reference.js";
import { dmsOf, isServer } from "../../src/schedule/watch.js";
/** The buttons and menus of pledges. Whoever can see one may press it, and it touches nothing but their own. */
export const pledgeActions: Action[] = [
  defineAction(ID.pledge, "anyone", async ({ via, minimum, ...parts }, context) => ({
    reply: await pledge(await readMeetup(parts, context), minimum, via, context),
  })),
  defineAction(ID.askMinimum, "anyone", async ({ via, ...parts }, context) => {
    const meetup = await readMeetup(parts, context);
    requireJoinable(meetup.at, context);
    return { reply: minimumQuestion(meetup, via) };
  }),
  defineAction(ID.makeOpen, "anyone", async (parts, context) => {
    const meetup = await readMeetup(parts, context);
    requireJoinable(meetup.at, context);
    const reply = await replyTo(meetup, await context.own.makeOpen(meetup), context);
    return { update: async () => reply };
  }),
  defineAction(ID.withdraw, "anyone", async (parts, context) => ({
    reply: { headline: await withdraw(await readMeetup(parts, context), context) },
  })),
  defineAction(ID.join, "members", (parts, context) => toggle("heads-up", headsUpPost, parts, context)),
  defineAction(ID.accept, "members", (parts, context) => toggle("invitation", invitationPost, parts, context)),
];

/** "I'm in" on a post, whose count is brought up to date. A second press backs out. */
async function toggle(
  kind: PostKind,
  compose: typeof headsUpPost,
  { watchId, at }: { watchId: number; at: Moment },
  context: Context,
): Promise<Answer> {
  requireJoinable(at, context);
  const watch = await watchOfPost(watchId, context);
  const channelId = isServer(context.space.id) ? (watch?.channelId ?? context.channelId) : dmsOf(context.userId);
  const held = (await context.own.pledges()).find(
    (each) => each.at === at && each.channelId === channelId && each.madeOn === kind && each.minimum === 1,
  );
  if (!watch && held) return { reply: { headline: await withdraw(held, context) } };
  const meetup = watch && meetupAt({ object: watch.object, at });
  if (!watch || !meetup) throw new UserError("join.unplanned");
  return {
    reply: held
      ? { headline: await withdraw(meetup, context) }
      : await pledge(meetup, 1, VIA.post, context, { kind, channelId }),
    update: async () => ({
      ...compose(watch, meetup, await othersAt(meetup, watch, context)),
      reference: referenceOf(postKey(kind, watch.channelId, meetup)),
    }),
  };
}
