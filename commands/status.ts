import type { Message } from "../src/messages/message.js";
import { statusReport } from "../src/messages/replies/status.js";
import { type Command, defineCommand } from "../src/request/command.js";
import { diagnosedWatches } from "../src/request/visible-watches.js";
import { say } from "../src/wording/text.js";

export const status: Command = defineCommand({
  name: "status",
  description: say("command.status"),
  audience: "members",
  options: {},
  async run(_, context): Promise<Message> {
    const { space, now } = context;
    const watches = await diagnosedWatches(context);
    const waiting = await space.waiting([...new Set(watches.map(({ channelId }) => channelId))]);
    return statusReport({ ...waiting, watches, settings: await space.settings(), now });
  },
});
