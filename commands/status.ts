import { statusReport } from "../src/messages/status.js";
import { type Command, defineCommand } from "../src/request/command.js";
import { visibleWatches } from "../src/request/visible-watches.js";

export const status: Command = defineCommand({
  name: "status",
  description: "Check whether posts get through, and what to do if they don't",
  audience: "members",
  options: {},
  async run(_, context) {
    const { store, spaceId, now } = context;
    await store.check();
    const watches = await visibleWatches(context);
    const backlog = await store.queue.backlog([...new Set(watches.map(({ channelId }) => channelId))]);
    return statusReport({ watches, backlog, settings: await store.spaces.settings(spaceId), now });
  },
});
