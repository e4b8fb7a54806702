import assert from "node:assert";
import { type Interaction, InteractionContextType } from "discord.js";
import type { Moment } from "../../core/day.js";
import type { Site } from "../../directory/site.js";
import { UserError } from "../../errors/user-error.js";
import type { Worded } from "../../messages/message.js";
import { soloAccess } from "../../request/access.js";
import type { Audience, Handlers } from "../../request/command.js";
import type { Context, IssueFeedLink } from "../../request/context.js";
import { OwnSpace, Space } from "../../request/space.js";
import type { Store } from "../../store/store.js";
import { languageOf } from "../../wording/languages.js";
import { inviteLink } from "../access/permissions.js";
import { ServerAccess } from "../access/server-access.js";
import type { ThreadLookup } from "../access/thread-lookup.js";
import type { DiscordSender } from "../sending/sender.js";
import { ownerTagOf } from "../server-changes.js";

export interface ContextParts {
  handlers: Handlers;
  store: Store;
  site: Site;
  sender: DiscordSender;
  threads: ThreadLookup;
  clock: () => Moment;
  issueFeedLink: IssueFeedLink | undefined;
  /** Whether the bot is known to be no member of a server. One that is in an outage still has it. */
  isAbsentFrom(serverId: string): boolean;
}

/** Whether it comes through a user install alone, from a server that lacks the bot or a chat with other people. */
export function isAway({ guildId, context, authorizingIntegrationOwners: installs }: Interaction): boolean {
  return guildId === null ? context === InteractionContextType.PrivateChannel : installs.guildId === null;
}

/** From away, a request acts on the person's own space. */
export async function contextOf(interaction: Interaction, audience: Audience, parts: ContextParts): Promise<Context> {
  const { handlers, store, site, sender, clock, issueFeedLink } = parts;
  const userId = interaction.user.id;
  const channelId = interaction.channelId ?? assert.fail("Commands and buttons always have a channel");
  const caller = { userId, language: languageOf(interaction.locale), now: clock() };
  const own = new OwnSpace(store, `user:${userId}`, caller);
  const common = {
    ...caller,
    ...site,
    own,
    longNames: store.longNames,
    issueFeedLink,
    commands: handlers.commands,
    messageUser: (message: Worded) => sender.messageUser(userId, message),
  };

  if (!isAway(interaction) && interaction.inCachedGuild() && interaction.guild.available) {
    const access = new ServerAccess(interaction.member, channelId, parts.threads, caller.now);
    if (audience === "managers" && !access.isManager && !wasAllowedByServer(interaction)) {
      throw new UserError("access.managersOnly");
    }
    const forumId = parts.threads.forumOf(channelId, interaction.guild);
    const here = forumId ? { channelId: forumId, forumPostId: channelId } : { channelId, forumPostId: null };
    return {
      ...common,
      ...here,
      space: new Space(store, `server:${interaction.guildId}`, { ...caller, ownerTag: ownerTagOf(interaction.guild) }),
      access,
    };
  }

  let ownChannelId = channelId;
  if (audience !== "anyone" && isAway(interaction)) {
    ownChannelId = (await own.channels())[0]?.id ?? (await sender.openDm(userId));
  } else if (audience !== "anyone" && interaction.guildId !== null) {
    // Discord's Add App button can give a server the commands without the bot.
    if (!parts.isAbsentFrom(interaction.guildId)) throw new UserError("access.serverAway");
    throw new UserError("access.notInvited", { link: inviteLink(interaction.applicationId) });
  }
  return { ...common, space: own, channelId: ownChannelId, forumPostId: null, access: soloAccess(ownChannelId) };
}

/** A server can open a command to other members. Its choice binds neither buttons nor a person's own install. */
function wasAllowedByServer(interaction: Interaction): boolean {
  return interaction.isChatInputCommand() && interaction.authorizingIntegrationOwners.userId === null;
}
