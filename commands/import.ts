import { readWatchList } from "../src/lists/read-list.js";
import type { Message } from "../src/messages/message.js";
import { importReport } from "../src/messages/replies/imports.js";
import { type Command, defineCommand } from "../src/request/command.js";
import { likelierSpellings, toWatchRequests } from "../src/request/import-rows.js";
import { levelOption } from "../src/request/level-option.js";
import { boolean, file, mention, required } from "../src/request/options.js";
import { saveWatches } from "../src/request/save-watches.js";
import { visibleWatches } from "../src/request/visible-watches.js";
import { isServer } from "../src/schedule/watch.js";
import { say } from "../src/wording/text.js";

export const importList: Command = defineCommand({
  name: "import",
  description: say("command.import"),
  audience: "managers",
  isCostly: () => true,
  options: {
    file: required(file(say("option.import.file"))),
    level: levelOption(say("option.import.level")),
    channel: mention("channel", say("option.import.channel")),
    exact: boolean(say("option.import.exact")),
    years: boolean(say("option.import.years")),
    "dry-run": boolean(say("option.import.dryRun")),
  },
  async run({ file, level, channel, exact = false, years, "dry-run": dryRun = false }, context): Promise<Message> {
    const list = await readWatchList(file.name, await file.read(), exact, years);
    const { requests, notices } = await toWatchRequests(list.rows, { level, channelId: channel }, context);
    const [settings, watches] = [await context.space.settings(), await visibleWatches(context)];
    const spellings = await likelierSpellings(list.rows, watches, context);
    const saved = await saveWatches(requests, context, dryRun);
    return importReport({
      changes: saved.changes,
      hasOwnLevel: requests.map(({ hasOwnLevel }) => hasOwnLevel),
      watches,
      spellings,
      settings,
      notices: [...saved.notices, ...notices, ...list.notices],
      dryRun,
      namesChannels: isServer(context.space.id),
    });
  },
});
