import type { Message } from "../src/messages/message.js";
import { nextDaysReport } from "../src/messages/objects.js";
import { type Command, defineCommand } from "../src/request/command.js";
import { dateOption, resolveDate } from "../src/request/date-option.js";
import { levelOption } from "../src/request/level-option.js";
import { exactOption, objectOption, resolveObject } from "../src/request/object-option.js";
import { withDefault } from "../src/request/options.js";
import { nextDays } from "../src/schedule/next-days.js";

const DAYS_SHOWN = 5;

export const next: Command = defineCommand({
  name: "next",
  description: "Find an object's next five days at or above a level",
  audience: "anyone",
  isPublic: () => true,
  options: {
    object: objectOption,
    level: withDefault(5, levelOption("The lowest level to look for")),
    date: dateOption("The first UTC day"),
    exact: exactOption,
  },
  async run({ object: typed, level, date, exact }, context): Promise<Message> {
    const object = await resolveObject(typed, context, exact);
    const first = resolveDate(date, context);
    return nextDaysReport(object, level, first, await nextDays(object, level, first, DAYS_SHOWN));
  },
});
