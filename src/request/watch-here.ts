import { staleButton } from "../messages/ids.js";
import type { Message } from "../messages/message.js";
import { watchConfirmation } from "../messages/replies/watches.js";
import { nextMeetup } from "../schedule/meetups.js";
import type { Change, Watch, WatchOptions } from "../schedule/watch.js";
import type { WatchFilter } from "../store/tables/watches.js";
import type { Text } from "../wording/text.js";
import { aboutObject } from "./about.js";
import type { Context } from "./context.js";
import { watchedObjects } from "./object-option.js";
import { saveWatches } from "./save-watches.js";

/** Adds or changes one watch with all the checks, and says what will happen. `/watch`, its buttons and its form end here. */
export async function watchIn(
  channelId: string,
  object: string,
  options: Partial<WatchOptions>,
  context: Context,
): Promise<Message> {
  const channel = await context.access.requirePosting(channelId);
  const { changes, notices } = await saveWatches([{ channel, object, options }], context);
  const [watch] = await context.space.watches({ channelId: channel.id, object });
  // Somebody else can have removed it in the very instant.
  if (!watch || !changes[0]) throw staleButton();
  return confirmWatch(watch, changes[0].effect, notices, context);
}

export async function confirmWatch(
  watch: Watch,
  effect: Change["effect"],
  notices: Text[],
  context: Context,
): Promise<Message> {
  const settings = await context.space.settings();
  const others = (await watchedObjects(context)).filter((object) => object !== watch.object);
  const about = await aboutObject(watch.object, context, others);
  return watchConfirmation({ watch, effect, about, settings, next: nextMeetup(watch, settings, context.now), notices });
}

/** The watch behind a post's button, if the press comes from its channel, or from a post in its forum. */
export async function watchOfPost(
  watchId: number,
  { space, channelId, parentId }: Context,
): Promise<Watch | undefined> {
  const watch = await space.watch(watchId);
  return watch && [channelId, parentId].includes(watch.channelId) ? watch : undefined;
}

/** What "here" means. Nothing can be typed in a forum itself, so a post in it that has no such watch stands for it. */
export async function hereFor({ space, channelId, parentId }: Context, only: WatchFilter = {}): Promise<string> {
  const forum = parentId && (await space.channels()).find(({ id, isForum }) => isForum && id === parentId);
  const hasWatch = async (id: string): Promise<boolean> => (await space.watches({ ...only, channelId: id })).length > 0;
  return forum && !(await hasWatch(channelId)) && (await hasWatch(forum.id)) ? forum.id : channelId;
}
