import { handlers } from "../../commands/index.js";
import { worded } from "../../src/messages/message.js";
import { soloAccess } from "../../src/request/access.js";
import { findAction, runCommand } from "../../src/request/command.js";
import { OwnSpace, Space } from "../../src/request/space.js";
import { plainChannel } from "../../src/schedule/watch.js";

/** Somebody who may do anything in a server. */
export function contextIn({ store, site, now }, where = {}) {
  const { spaceId = "server:1", channelId = "10", userId = "100", language = "en", access, ...rest } = where;
  const caller = { userId, language, now };
  return {
    ...caller,
    ...site,
    space: new Space(store, spaceId, caller),
    own: new OwnSpace(store, `user:${userId}`, caller),
    channelId,
    forumPostId: null,
    access: {
      ...soloAccess(channelId),
      hasChannel: async (id) => id.length === 2,
      hasRole: (id) => id.length === 3,
      requirePosting: async (id) => plainChannel(id),
      requirePing() {},
      requireEvent() {},
      requireThread() {},
      ...access,
    },
    longNames: store.longNames,
    commands: handlers.commands,
    ...rest,
  };
}

export async function runAs(context, name, values = {}) {
  const raw = Object.entries(values).map(([option, value]) => [option, value.read ? value : String(value)]);
  const command = handlers.commands.find((candidate) => candidate.name === name);
  return worded(await runCommand(command, Object.fromEntries(raw), context), context.language);
}

/** Presses a button, picks from a menu or submits a form. */
export async function pressAs(context, id, fields = {}) {
  const { update, reply } = await findAction(handlers, id).run(id, context, fields);
  return {
    update: update && worded(await update(), context.language),
    reply: reply && worded(reply, context.language),
  };
}
