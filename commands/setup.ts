import { UserError } from "../src/errors/user-error.js";
import { timezonesFor } from "../src/input/timezones.js";
import { ID } from "../src/messages/ids.js";
import type { Message } from "../src/messages/message.js";
import { discoverButton } from "../src/messages/replies/discover.js";
import {
  type Draft,
  draftOf,
  draftRefusal,
  settingsReport,
  setupButton,
  setupForm,
} from "../src/messages/replies/settings.js";
import { type Action, type Command, defineAction, defineCommand, runCommand } from "../src/request/command.js";
import type { Context } from "../src/request/context.js";
import { say } from "../src/wording/text.js";
import { settings } from "./settings.js";

export const setup: Command = defineCommand({
  name: "setup",
  description: say("command.setup"),
  audience: "managers",
  options: {},
  run: (_, context) => open(context),
});

export const setupActions: Action[] = [
  defineAction(ID.setup, "managers", async (_, context) => ({ reply: await open(context) })),
  defineAction(ID.redraft, "managers", async (draft, context) => ({ reply: await open(context, draft) })),
  defineAction(ID.saveDraft, "managers", async (draft, context) => ({ reply: await save(draft, context) })),
  defineAction(ID.saveSetup, "managers", async (_, context, fields) => {
    const [timezone = "", hours = "", daily = "", share = "", language = ""] = FIELDS.map((name) =>
      String(fields[name] ?? "").trim(),
    );
    return { reply: await save({ timezone, hours, daily, share, language }, context) };
  }),
];

const FIELDS: (keyof Draft)[] = ["timezone", "hours", "daily", "share", "language"];

async function open({ space, language, now }: Context, draft?: Draft): Promise<Message> {
  const current = await space.settings();
  return {
    ...settingsReport(current, language, false, now),
    form: setupForm(draft ?? draftOf(current, language)),
    buttons: [setupButton()],
  };
}

async function save(draft: Draft, context: Context): Promise<Message> {
  // What was left as it stood is not read again: stored hours such as 12:00-10:00 would be refused as unclear.
  const current = draftOf(await context.space.settings(), context.language);
  const changed = (name: keyof Draft, ifEmpty: string): string | undefined =>
    draft[name] === current[name] ? undefined : draft[name] || ifEmpty;
  const timezone = changed("timezone", "UTC");

  const zones = timezone === undefined ? [] : timezonesFor(timezone, context.now);
  if (zones.length > 1) return draftRefusal(say("setup.whichZone"), draft, zones);
  try {
    const report = await runCommand(settings, { ...draft, timezone, hours: changed("hours", "off") }, context);
    return { ...report, buttons: [{ ...discoverButton(), emphasis: "main" }] };
  } catch (error) {
    if (error instanceof UserError) return draftRefusal(say(...error.phrase), draft);
    throw error;
  }
}
