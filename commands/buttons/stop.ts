import { literal } from "../../src/formats/markup.js";
import { referenceOf } from "../../src/formats/reference.js";
import { staleButton } from "../../src/messages/buttons.js";
import type { Action, PressResult } from "../../src/request/command.js";
import type { SpaceId } from "../../src/schedule/watch.js";

// These are on DMs. Wherever they are pressed, they act on the presser's own space and no other.

export const stop: Action = {
  name: "stop",
  async run(reference, { store, userId, now }): Promise<PressResult> {
    const spaceId: SpaceId = `user:${userId}`;
    const watch = (await store.watches.inSpace(spaceId)).find(({ object }) => referenceOf(object) === reference);
    if (!watch) return { reply: { headline: "Those reminders have stopped already. `/watchlist` shows any others." } };
    await store.watches.remove(spaceId, [watch.id], now);
    return { reply: { headline: `No more reminders of ${literal(watch.object)}. \`/watch\` brings them back.` } };
  },
};

export const quiet: Action = {
  name: "quiet",
  async run(what, { store, userId, now }): Promise<PressResult> {
    if (what !== "daily" && what !== "all") throw staleButton();
    const onlyDaily = what === "daily";
    await store.spaces.changeSettings(`user:${userId}`, onlyDaily ? { daily: false } : { paused: true }, now);
    const headline = onlyDaily
      ? "No more daily announcements; the meetups still come. `/settings daily:True` brings them back."
      : "All your reminders are paused. `/settings paused:False` brings them back.";
    return { reply: { headline } };
  },
};
