import type { Message } from "../src/messages/message.js";
import { statusReport } from "../src/messages/status.js";
import { type Command, defineCommand } from "../src/request/command.js";
import { diagnosedWatches } from "../src/request/visible-watches.js";

export const status: Command = defineCommand({
  name: "status",
  description: "Check whether posts get through, and what to do if they don't",
  audience: "members",
  options: {},
  async run(_, context): Promise<Message> {
    const { store, spaceId, now } = context;
    await store.check();
    const watches = await diagnosedWatches(context);
    const backlog = await store.queue.backlog([...new Set(watches.map(({ channelId }) => channelId))]);
    return statusReport({ watches, backlog, settings: await store.spaces.settings(spaceId), now });
  },
});
