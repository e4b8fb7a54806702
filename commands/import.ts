import { ID } from "../src/messages/ids.js";
import type { Message } from "../src/messages/message.js";
import { importReport, moveReport } from "../src/messages/replies/imports.js";
import { type Action, type Command, defineAction, defineCommand } from "../src/request/command.js";
import { toWatchRequests } from "../src/request/import-rows.js";
import { keepMoves, likelierSpellings, makeMoves } from "../src/request/import-spellings.js";
import { levelOption } from "../src/request/level-option.js";
import { boolean, file, mention, required } from "../src/request/options.js";
import { saveWatches } from "../src/request/save-watches.js";
import { visibleAmong } from "../src/request/visible-watches.js";
import { isServer } from "../src/schedule/watch.js";
import { say } from "../src/wording/text.js";

export const importList: Command = defineCommand({
  name: "import",
  description: say("command.import"),
  audience: "managers",
  isCostly: () => true,
  asksFirst: true,
  options: {
    file: required(file(say("option.import.file"))),
    level: levelOption(say("option.import.level")),
    channel: mention("channel", say("option.import.channel")),
    exact: boolean(say("option.import.exact")),
    years: boolean(say("option.import.years")),
    "dry-run": boolean(say("option.import.dryRun")),
  },
  async run({ file, level, channel, exact = false, years, "dry-run": dryRun = false }, context): Promise<Message> {
    const { space, workers, language } = context;
    const list = await workers.run(space.id, "readWatchList", file.name, await file.read(), { exact, years, language });
    const stored = await space.watches();
    const { requests, notices } = await toWatchRequests(list.rows, { level, channelId: channel }, stored, context);
    const [settings, watches] = [await space.settings(), await visibleAmong(stored, context)];
    const spellings = await likelierSpellings(list.rows, watches, context);
    const saved = await saveWatches(requests, stored, context, dryRun);
    return importReport({
      changes: saved.changes,
      hasOwnLevel: requests.map(({ hasOwnLevel }) => hasOwnLevel),
      watches,
      spellings,
      moves: dryRun || spellings.size === 0 ? undefined : await keepMoves(saved.changes, spellings, context),
      settings,
      notices: [...saved.notices, ...notices, ...list.notices],
      dryRun,
      namesChannels: isServer(space.id),
    });
  },
});

export const moveAll: Action = defineAction(ID.moveAll, "managers", async ({ reference }, context) => ({
  reply: moveReport(await makeMoves(reference, context)),
}));
