import { isDeepStrictEqual } from "node:util";
import { literal } from "../formats/markup.js";
import { hoursText } from "../formats/typed-hours.js";
import { stopButton } from "../messages/buttons.js";
import type { Message } from "../messages/message.js";
import { watchConfirmation } from "../messages/watches.js";
import { nextMeetup, type Pattern } from "../schedule/meetups.js";
import { DEFAULT_SETTINGS, type Settings } from "../schedule/settings.js";
import { DEFAULT_OPTIONS, requireRoom, type SpaceId, withOptions } from "../schedule/watch.js";
import type { Context } from "./context.js";

/**
 * What "Remind me" does. Hours decide the times, so somebody new takes on those of the server whose post they follow.
 * The DM goes out first, so that nothing is stored for somebody whom it can't reach.
 */
export async function addPersonalWatch(
  { object, level, ranks }: Pattern,
  context: Context,
  server?: Settings,
): Promise<Message> {
  const { store, now } = context;
  const spaceId: SpaceId = `user:${context.userId}`;
  const watches = await store.watches.inSpace(spaceId);
  if (watches.some((watch) => watch.object === object)) {
    return {
      headline: `I already remind you of ${literal(object)}. Use \`/watchlist\` or \`/watch\` in our DMs to see or change that.`,
    };
  }
  requireRoom(spaceId, watches.length + 1);

  const own = await store.spaces.settings(spaceId);
  const isNew = watches.length === 0 && isDeepStrictEqual(own, DEFAULT_SETTINGS);
  const adopted = isNew && server?.hours ? { timezone: server.timezone, hours: server.hours } : undefined;
  const settings = { ...own, ...adopted };
  const notices =
    server && hoursOf(server) !== hoursOf(settings)
      ? [`Your hours differ from that server's, ${hoursOf(server)}, so your times may too.`]
      : [];

  const options = withOptions(DEFAULT_OPTIONS, { level, ranks });
  const watch = { ...options, object };
  const confirmation = watchConfirmation({
    watch,
    where: "",
    effect: "added",
    settings,
    next: nextMeetup(watch, settings, now),
    notices,
  });
  const channel = await context.messageUser({ ...confirmation, buttons: [stopButton(object)] });

  if (adopted) await store.spaces.changeSettings(spaceId, adopted, now);
  await store.watches.save(spaceId, [{ channel, object, options }], now);
  return {
    headline: `I'll remind you of ${literal(object)} by DM. There, \`/watch\` and \`/settings\` choose how often and at what hours.`,
  };
}

function hoursOf({ hours, timezone }: Settings): string {
  return hours ? `${hoursText(hours)} (${timezone})` : "which are off";
}
