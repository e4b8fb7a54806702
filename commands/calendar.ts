import { dayOf, MAX_YEAR, MIN_YEAR, toCivil } from "../src/core/day.js";
import { ID, readToken } from "../src/messages/ids.js";
import type { Message } from "../src/messages/message.js";
import { yearReport } from "../src/messages/replies/objects.js";
import { aboutObject } from "../src/request/about.js";
import { type Action, type Command, defineAction, defineCommand, runCommand } from "../src/request/command.js";
import { exactOption, objectOption, resolveObject } from "../src/request/object-option.js";
import { integer } from "../src/request/options.js";
import { objectYear } from "../src/schedule/object-year.js";
import { say } from "../src/wording/text.js";

export const calendar: Command = defineCommand({
  name: "calendar",
  description: say("command.calendar"),
  audience: "anyone",
  isPublic: () => true,
  isCostly: () => true,
  options: {
    object: objectOption,
    year: integer(say("option.calendar.year"), { min: MIN_YEAR, max: MAX_YEAR }),
    exact: exactOption,
  },
  async run({ object: typed, year, exact }, context): Promise<Message> {
    const object = await resolveObject(typed, context, exact);
    const today = dayOf(context.now);
    return yearReport(await aboutObject(object, context), objectYear(object, year ?? toCivil(today).year, today));
  },
});

/** The same for a likelier spelling. */
export const respellCalendar: Action = defineAction(ID.calendar, "anyone", async ({ year, token }, context) => {
  const object = await readToken(token, context.longNames);
  return { reply: await runCommand(calendar, { object, year: String(year), exact: "true" }, context) };
});
