import { pageOf } from "../../directory/site.js";
import { type Standing, standingOf } from "../../directory/standing.js";
import { callPost, invitationPost, morePingsPost, newsPost } from "../../messages/posts/pledge-posts.js";
import { type Crowd, NOBODY, totalOf, type Viewer } from "../../schedule/crowd.js";
import { callByDm, callKey, callsOf, onPostOf } from "../../schedule/gathering.js";
import { LATE_AFTER, MISSED_AFTER, type Post, postKey } from "../../schedule/posts.js";
import { isServer, personOf } from "../../schedule/watch.js";
import { beforeMeetup, type Kind, type KindParts, meetupOf } from "./kind.js";
export const call: Kind = {
  isTimed: true,
  fallsBack: true,
  /** For the part before it, and for a watch's post of the same meetup, which does the first part's job. */
  async waits({ post }, { store, clock }) {
    const { channelId, part = 0, dueAt } = post;
    const meetup = meetupOf(post);
    // Asked first, since recording ends the one state and begins the other.
    const isUnrecorded = part === 0 && (await store.recorder.isBehind(channelId, meetup));
    const before = part > 0 ? callKey(channelId, meetup, part - 1) : postKey("meetup", channelId, meetup);
    const state = await store.queue.stateOf(before);
    return state === "in-doubt" || ((isUnrecorded || state === "owed") && clock() - dueAt < LATE_AFTER);
  },
  async compose({ post }, { store, site, clock }) {
    const meetup = meetupOf(post);
    const isDone = !post.part && (await store.queue.stateOf(postKey("meetup", post.channelId, meetup))) === "sent";
    if (isDone) return undefined;
    const crowd = isServer(post.spaceId)
      ? await store.pledges.to(meetup)
      : await store.pledges.toCall(meetup, personOf(post.spaceId), clock());
    const userIds = calledBy(post, crowd);
    if (userIds.length === 0) return undefined;
    if (post.part) return morePingsPost(meetup, userIds);
    const turnout = isServer(post.spaceId)
      ? crowd.turnout(post, site.directory.wasListed(meetup.object))
      : (standingOf(readerOf(post), meetup, crowd, site)?.turnout ?? NOBODY);
    return callPost(meetup, isServer(post.spaceId) ? userIds : [], turnout, pageOf(meetup.object, site, meetup));
  },
  /** Where a channel takes no call, or its server has removed the bot meanwhile, it goes by DM. */
  async sequel(outcome, { post }, { store }) {
    if ((outcome !== "refused" && outcome !== "dropped") || !isServer(post.spaceId)) return {};
    const meetup = meetupOf(post);
    const crowd = await store.pledges.to(meetup);
    const isStranded = (userId: string): boolean => {
      const pledges = crowd.pledgesOf(userId);
      return !onPostOf(pledges) && pledges.some(({ channelId }) => channelId === post.channelId);
    };
    const userIds = outcome === "refused" ? calledBy(post, crowd) : [...crowd.allIn()].filter(isStranded);
    const latest = userIds.flatMap((userId) => crowd.pledgesOf(userId)[0] ?? []);
    return { posts: latest.map((pledge) => callByDm(pledge, meetup)) };
  },
};

/** Tells somebody who waits that it is on, or somebody who was in that it has fallen through. */
export function news(isOn: boolean): Kind {
  return {
    expiresAt: (post) => (isOn ? beforeMeetup(post) : meetupOf(post).at + MISSED_AFTER),
    async compose({ post }, parts) {
      const standing = await standingFor(post, parts);
      const isTrue = standing?.pledge.newsKey === post.key && (standing.missing === 0) === isOn;
      return isTrue ? newsPost(isOn ? "isOn" : "fellThrough", standing, parts.clock()) : undefined;
    },
  };
}

export const stillWaiting: Kind = {
  expiresAt: beforeMeetup,
  async compose({ post }, parts) {
    const standing = await standingFor(post, parts);
    return standing && standing.missing > 0 ? newsPost("stillWaiting", standing, parts.clock()) : undefined;
  },
};

export const invitation: Kind = {
  expiresAt: beforeMeetup,
  async compose({ post, watch, settings }, { store, site, clock }) {
    const meetup = meetupOf(post);
    if (!watch || watch.crowd === 0 || settings.paused) return undefined;
    await store.longNames.keepFor([meetup], clock());
    const turnout = (await store.pledges.to(meetup)).turnout(watch, site.directory.wasListed(meetup.object));
    const page = pageOf(meetup.object, site, meetup);
    return totalOf(turnout) === 0 ? undefined : invitationPost(watch, meetup, { turnout, page });
  },
};

function calledBy(post: Post, crowd: Crowd): string[] {
  if (!isServer(post.spaceId)) return [personOf(post.spaceId)].filter((userId) => crowd.allIn().has(userId));
  return callsOf(meetupOf(post), crowd).find((each) => each.post.key === post.key)?.userIds ?? [];
}

async function standingFor(post: Post, { store, site }: KindParts): Promise<Standing | undefined> {
  const meetup = meetupOf(post);
  return standingOf(readerOf(post), meetup, await store.pledges.to(meetup), site);
}

/** Of a DM. */
function readerOf({ spaceId }: Post): Required<Viewer> {
  return { spaceId, userId: personOf(spaceId) };
}
