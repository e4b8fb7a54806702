import { channelMention, listed, literal } from "../src/formats/markup.js";
import { inChannel } from "../src/messages/watches.js";
import { type Command, defineCommand } from "../src/request/command.js";
import { resolveObject, watchedObjectOption } from "../src/request/object-option.js";
import { mention } from "../src/request/options.js";
import { visibleWatches } from "../src/request/visible-watches.js";
import type { Watch } from "../src/schedule/watch.js";
import { UserError } from "../src/user-error.js";

const CHANNELS_NAMED = 10;

export const unwatch: Command = defineCommand({
  name: "unwatch",
  description: "Stop watching an object",
  audience: "managers",
  options: {
    object: watchedObjectOption,
    channel: mention("channel", "Where it is watched (default: a deleted channel that watched it, or else this one)"),
  },
  async run({ object: typed, channel }, context) {
    const object = await resolveObject(typed, undefined, context);
    const watches = (await visibleWatches(context)).filter((watch) => watch.object === object);

    // A deleted channel can't be picked. It goes first, or tidying up would remove the watch that replaced it.
    const orphans = channel === undefined ? watches.filter(({ channelIsGone }) => channelIsGone) : [];
    const here = watches.find(({ channelId }) => channelId === (channel ?? context.channelId));
    const doomed = orphans.length > 0 ? orphans : here ? [here] : [];
    if (doomed.length === 0) throw notWatched(object, watches);

    await context.store.watches.remove(
      context.spaceId,
      doomed.map(({ id }) => id),
      context.now,
    );
    if (here && orphans.length === 0) return { headline: `No longer watching ${literal(object)}${inChannel(here)}.` };
    const kept =
      here && !here.channelIsGone ? " This channel still watches it; `/unwatch` again to stop that too." : "";
    return { headline: `No longer watching ${literal(object)} in a deleted channel.${kept}` };
  },
});

function notWatched(object: string, elsewhere: Watch[]): UserError {
  if (elsewhere.length === 0)
    return new UserError(`${literal(object)} is not watched here. \`/watchlist\` shows what is.`);
  const channels = elsewhere.slice(0, CHANNELS_NAMED).map(({ channelId }) => channelMention(channelId));
  return new UserError(`${literal(object)} is watched in ${listed(channels, "and")}. Choose that as \`channel\`.`);
}
