import { keepLongNames, othersAt, pageOf, type Standing, standingOf, viewerOf } from "../../directory/site.js";
import { callPost, invitationPost, morePingsPost, newsPost } from "../../messages/posts/pledge-posts.js";
import type { Crowd } from "../../schedule/crowd.js";
import { callByDm, callKey, callsOf } from "../../schedule/gathering.js";
import { MISSED_AFTER, type Post, postKey } from "../../schedule/posts.js";
import { isServer, personOf } from "../../schedule/watch.js";
import { beforeMeetup, type Kind, type KindParts, meetupOf } from "./kind.js";
export const call: Kind = {
  isTimed: true,
  /** For the part before it, and for a watch's post of the same meetup, which does the first part's job. */
  async waits({ post }, { store }) {
    const { channelId, part = 0 } = post;
    const meetup = meetupOf(post);
    if (part > 0) return (await store.queue.stateOf(callKey(channelId, meetup, part - 1))) === "owed";
    return (
      (await store.recorder.isBehind(channelId, meetup)) ||
      (await store.queue.stateOf(postKey("meetup", channelId, meetup))) === "owed"
    );
  },
  async compose({ post }, { store, site }) {
    const meetup = meetupOf(post);
    if (!post.part && (await store.queue.stateOf(postKey("meetup", post.channelId, meetup))) === "sent")
      return undefined;
    const crowd = await store.pledges.to(meetup);
    const userIds = calledBy(post, crowd);
    if (userIds.length === 0) return undefined;
    if (post.part) return morePingsPost(meetup, userIds);
    const viewer = isServer(post.spaceId) ? post : viewerOf(personOf(post.spaceId), crowd);
    const turnout = crowd.turnout(viewer, site.directory.wasListed(meetup.object));
    return callPost(meetup, isServer(post.spaceId) ? userIds : [], turnout, pageOf(meetup.object, site, meetup));
  },
  /** Where a channel takes no call, it goes by DM. */
  async sequel(outcome, { post }, { store }) {
    if (outcome !== "refused" || !isServer(post.spaceId)) return {};
    const meetup = meetupOf(post);
    const crowd = await store.pledges.to(meetup);
    const pledges = calledBy(post, crowd).flatMap((userId) => crowd.people.get(userId)?.[0] ?? []);
    return { posts: pledges.map((pledge) => callByDm(pledge, meetup)) };
  },
};

/** Tells somebody who waits that it is on, or somebody who was in that it has fallen through. */
export function news(isOn: boolean): Kind {
  return {
    expiresAt: (post) => (isOn ? beforeMeetup(post) : meetupOf(post).at + MISSED_AFTER),
    async compose({ post }, parts) {
      const standing = await standingFor(post, parts);
      const isTrue = standing?.pledge.newsKey === post.key && (standing.missing === 0) === isOn;
      return isTrue ? newsPost(isOn ? "pledge.isOn" : "pledge.fellThrough", standing) : undefined;
    },
  };
}

export const stillWaiting: Kind = {
  expiresAt: beforeMeetup,
  async compose({ post }, parts) {
    const standing = await standingFor(post, parts);
    return standing && standing.missing > 0 ? newsPost("pledge.stillWaiting", standing) : undefined;
  },
};

export const invitation: Kind = {
  expiresAt: beforeMeetup,
  async compose({ post, watch, settings }, { store, site, clock }) {
    const meetup = meetupOf(post);
    if (!watch || watch.crowd === 0 || settings.paused) return undefined;
    await keepLongNames([meetup], { longNames: store.longNames, now: clock() });
    return invitationPost(watch, meetup, await othersAt(meetup, watch, site));
  },
};

function calledBy(post: Post, crowd: Crowd): string[] {
  if (isServer(post.spaceId))
    return callsOf(meetupOf(post), crowd).find((each) => each.post.key === post.key)?.userIds ?? [];
  return [personOf(post.spaceId)].filter((userId) => crowd.allIn().has(userId));
}

async function standingFor(post: Post, { store, site }: KindParts): Promise<Standing | undefined> {
  const meetup = meetupOf(post);
  return standingOf(personOf(post.spaceId), meetup, await store.pledges.to(meetup), site);
}
