import { UserError } from "../src/errors/user-error.js";
import type { Message } from "../src/messages/message.js";
import { calendarExport, jsonExport, levelsExport } from "../src/messages/replies/exports.js";
import { type Command, defineCommand } from "../src/request/command.js";
import { choice, withDefault } from "../src/request/options.js";
import { visibleWatches } from "../src/request/visible-watches.js";
import { say } from "../src/wording/text.js";

export const exportList: Command = defineCommand({
  name: "export",
  description: say("command.export"),
  audience: "managers",
  isCostly: () => true,
  options: {
    format: withDefault("json", choice(say("option.export.format"), ["json", "csv", "rdv", "ics"])),
  },
  async run({ format }, context): Promise<Message> {
    const watches = await visibleWatches(context);
    if (watches.length === 0) throw new UserError("watches.none");
    if (format !== "ics") return format === "json" ? jsonExport(watches) : levelsExport(format, watches);
    const { workers, space, now } = context;
    return calendarExport(await workers.run(space.id, "calendarFile", watches, await space.settings(), now));
  },
});
