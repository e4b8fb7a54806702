import { literal } from "../formats/markup.js";
import { stopButton } from "../messages/buttons.js";
import type { Message } from "../messages/message.js";
import { watchConfirmation } from "../messages/watches.js";
import { nextMeetup, type Pattern } from "../schedule/meetups.js";
import { DEFAULT_OPTIONS, plainChannel, type SpaceId, withOptions } from "../schedule/watch.js";
import type { Context } from "./context.js";

/** What "Remind me" does. The DM goes out first, so that nothing is stored for somebody whom it can't reach. */
export async function addPersonalWatch({ object, level, ranks }: Pattern, context: Context): Promise<Message> {
  const { store, now } = context;
  const spaceId: SpaceId = `user:${context.userId}`;
  if ((await store.watches.inSpace(spaceId)).some((watch) => watch.object === object)) {
    return {
      headline: `I already remind you of ${literal(object)}. Use \`/watchlist\` or \`/watch\` in our DMs to see or change that.`,
    };
  }

  const options = withOptions(DEFAULT_OPTIONS, { level, ranks });
  // The DM's channel is not known yet, and the limit does not depend on it.
  await store.watches.preview(spaceId, [{ channel: plainChannel(""), object, options }]);
  const settings = await store.spaces.settings(spaceId);
  const watch = { ...options, spaceId, channelId: "", object };
  const confirmation = watchConfirmation({
    watch,
    effect: "added",
    settings,
    next: nextMeetup(watch, settings, now),
    cautions: [],
  });
  const channel = await context.messageUser({ ...confirmation, buttons: [stopButton(object)] });

  await store.watches.save(spaceId, [{ channel, object, options }], now);
  return {
    headline: `I'll remind you of ${literal(object)} by DM. There, \`/watch\` and \`/settings\` choose how often and at what hours.`,
  };
}
