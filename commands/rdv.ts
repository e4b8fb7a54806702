import { LIMITS } from "../src/limits.js";
import { fitsButton } from "../src/messages/buttons.js";
import type { Message } from "../src/messages/message.js";
import { dayReport } from "../src/messages/objects.js";
import { type Command, defineCommand } from "../src/request/command.js";
import { dateOption, resolveDate } from "../src/request/date-option.js";
import { exactOption, objectOption, resolveObject } from "../src/request/object-option.js";
import { boolean, discordOnly, integer, withDefault } from "../src/request/options.js";

export const rdv: Command = defineCommand({
  name: "rdv",
  description: "Show how special a day is for an object, and its times to meet",
  audience: "anyone",
  isPublic: (raw) => raw.private !== "true",
  options: {
    object: objectOption,
    date: dateOption("The UTC day"),
    ranks: withDefault(3, integer("How many times to show", LIMITS.ranks)),
    exact: exactOption,
    private: discordOnly(boolean("Show the reply only to you")),
  },
  async run({ object: typed, date, ranks, exact }, context): Promise<Message> {
    const object = await resolveObject(typed, context, exact);
    const day = resolveDate(date, context);
    if (!fitsButton(object)) await context.store.longNames.keep(object, context.now);
    return dayReport(object, day, ranks);
  },
});
