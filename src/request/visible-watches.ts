import type { Gathering } from "../directory/directory.js";
import { PROBLEMS } from "../messages/problems.js";
import type { ListedWatch } from "../messages/replies/watchlist.js";
import { nextMeetup, type Pattern } from "../schedule/meetups.js";
import type { Problem } from "../schedule/problem.js";
import type { Settings } from "../schedule/settings.js";
import type { StoredChannel, StoredWatch, WatchFilter } from "../store/tables/watches.js";
import type { Part } from "../wording/text.js";
import { type Context, privately } from "./context.js";

export interface VisibleWatch extends StoredWatch {
  channel: StoredChannel;
}

/**
 * A space's watches without those of channels that the person can't view. Whatever lists watches starts here.
 * Each private thread costs a request, so `only` spares those of no interest.
 */
export async function visibleWatches(context: Context, only?: WatchFilter): Promise<VisibleWatch[]> {
  return visibleAmong(await context.space.watches(only), context);
}

export async function visibleAmong(stored: StoredWatch[], context: Context): Promise<VisibleWatch[]> {
  const watches = await withChannels(stored, context);
  const visible = await byChannel(watches, (channel) => context.access.canView(channel));
  return watches.filter(({ channel }) => visible.get(channel));
}

/** For suggestions, which can't wait for Discord: the watches that are known to be visible without asking. */
export async function knownWatches(context: Context): Promise<VisibleWatch[]> {
  const watches = await withChannels(await context.space.watches(), context);
  const visible = await byChannel(watches, (channel) => context.access.isKnownToView(channel));
  return watches.filter(({ channel }) => visible.get(channel));
}

/** The visible watches, each with what is wrong with it now, or else was at its last post. */
export async function diagnosedWatches(context: Context): Promise<ListedWatch[]> {
  const { access } = context;
  const watches = await visibleWatches(context);
  const current = await byChannel(watches, (channel) => access.currentProblem(channel));
  const stored = (problem: Problem | null): Part => problem && PROBLEMS[problem];
  const diagnosed: ListedWatch[] = [];
  for (const { channel, problem, eventProblem, ...watch } of watches) {
    const ofChannel = current.get(channel);
    const { tag, role, event, thread } = access.obstacles(watch, channel);
    // What is wrong now explains the refusals too, and better than Discord's codes do.
    const refusals = ofChannel ? [] : [channel.problem, tag ? null : problem, event ? null : eventProblem];
    const all = [ofChannel, tag, role, event, thread, ...refusals.map(stored)];
    diagnosed.push({ ...watch, problems: [...new Set(all)].flatMap((text) => text || []) });
  }
  return diagnosed;
}

async function withChannels(watches: StoredWatch[], { space }: Context): Promise<VisibleWatch[]> {
  if (watches.length === 0) return [];
  const channels = new Map((await space.channels()).map((channel) => [channel.id, channel]));
  return watches.flatMap((watch) => {
    const channel = channels.get(watch.channelId);
    return channel ? { ...watch, channel } : [];
  });
}

/** One after the other, so that the space's own posts never stand in line behind many look-ups. */
async function byChannel<T>(
  watches: VisibleWatch[],
  ask: (channel: StoredChannel) => T | Promise<T>,
): Promise<Map<StoredChannel, T>> {
  const answers = new Map<StoredChannel, T>();
  for (const channel of new Set(watches.map((watch) => watch.channel))) {
    answers.set(channel, await ask(channel));
  }
  return answers;
}

/** Each watch with its next meetup, and the people there. */
export async function withNext<W extends Pattern>(
  watches: W[],
  settings: Settings,
  context: Context,
): Promise<{ watch: W; next: Gathering | undefined }[]> {
  const meetups = watches.map((watch) => nextMeetup(watch, settings, context.now));
  const turnoutOf = await context.directory.turnouts(
    meetups.flatMap((meetup) => meetup ?? []),
    privately(context),
  );
  return watches.map((watch, index) => {
    const next = meetups[index];
    return { watch, next: next && { ...next, turnout: turnoutOf(next) } };
  });
}
