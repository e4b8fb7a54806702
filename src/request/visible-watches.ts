import { PROBLEMS } from "../messages/problems.js";
import type { ListedWatch } from "../messages/watchlist.js";
import type { Context } from "./context.js";

export interface VisibleWatch extends ListedWatch {
  channelIsGone: boolean;
}

/** The only way in which a command reads a space's watches: without those of channels that the person can't view. */
export async function visibleWatches({ store, access, spaceId }: Context): Promise<VisibleWatch[]> {
  const channels = new Map<string, { isGone: boolean; trouble: string | undefined }>();
  for (const channel of await store.watches.channels(spaceId)) {
    if (!(await access.canView(channel))) continue;
    const isGone = channel.problem === "channel-gone" || access.isGone(channel);
    const stored = channel.problem ? PROBLEMS[channel.problem] : undefined;
    channels.set(channel.id, {
      isGone,
      trouble: isGone ? PROBLEMS["channel-gone"] : (access.obstacle(channel) ?? stored),
    });
  }

  return (await store.watches.inSpace(spaceId)).flatMap(({ problem, eventProblem, ...watch }) => {
    const channel = channels.get(watch.channelId);
    if (!channel) return [];
    const troubles = [channel.trouble, problem && PROBLEMS[problem], eventProblem && PROBLEMS[eventProblem]];
    return {
      ...watch,
      channelIsGone: channel.isGone,
      troubles: [...new Set(troubles)].filter((trouble) => typeof trouble === "string"),
    };
  });
}
