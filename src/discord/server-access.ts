import {
  ChannelType,
  DiscordAPIError,
  type Guild,
  type GuildBasedChannel,
  type GuildMember,
  type PermissionsBitField,
  type Role,
} from "discord.js";
import { channelMention, roleMention } from "../formats/markup.js";
import { PROBLEMS } from "../messages/problems.js";
import type { Access } from "../request/access.js";
import type { Channel } from "../schedule/watch.js";
import { UserError } from "../user-error.js";
import { missingNames, toPost } from "./permissions.js";

export const POSTABLE_CHANNELS = [
  ChannelType.GuildText,
  ChannelType.GuildAnnouncement,
  ChannelType.GuildVoice,
  ChannelType.PublicThread,
  ChannelType.PrivateThread,
  ChannelType.AnnouncementThread,
] as const;

const MAX_EVENTS = 100;
const SNOWFLAKE = /^\d{1,20}$/;

/** Answers from the gateway's cache. That lacks archived threads, so a thread is judged by its parent. */
export class ServerAccess implements Access {
  readonly isManager: boolean;
  private readonly guild: Guild;

  constructor(
    private readonly member: GuildMember,
    private readonly currentChannelId: string,
  ) {
    this.guild = member.guild;
    this.isManager = member.permissions.has("ManageGuild");
  }

  async canView(channel: Channel): Promise<boolean> {
    if (channel.id === this.currentChannelId) return true;
    // Somebody has to be able to tidy up after a deleted channel.
    if (this.isGone(channel)) return this.isManager;
    const held = this.permissions(channel, this.member);
    if (!held?.has("ViewChannel")) return false;
    if (!channel.isPrivateThread || held.has("ManageThreads")) return true;
    const thread = await this.findChannel(channel.id);
    if (thread === "gone") return this.isManager;
    if (thread === "hidden" || !thread.isThread()) return false;
    return thread.members.fetch({ member: this.member.id, cache: false, force: true }).then(() => true, unlessRefused);
  }

  isGone(channel: Channel): boolean {
    return !this.guild.channels.cache.has(channel.parentId ?? channel.id);
  }

  obstacle(channel: Channel): string | undefined {
    const held = this.permissions(channel, this.guild.members.me);
    const missing = missingNames(held, [...toPost(channel.parentId !== null), "EmbedLinks"]);
    if (missing) return `I lack ${missing} there. Allow that for my role in the channel's settings.`;
    const thread = this.guild.channels.cache.get(channel.id);
    return thread?.isThread() && thread.locked && !held?.has("ManageThreads") ? PROBLEMS["thread-locked"] : undefined;
  }

  async hasChannel(id: string): Promise<boolean> {
    return typeof (await this.findChannel(id)) === "object";
  }

  hasRole(id: string): boolean {
    return this.guild.roles.cache.has(id);
  }

  async requirePosting(id: string): Promise<Channel> {
    const name = channelMention(id);
    const found = await this.findChannel(id);
    if (typeof found === "string") {
      throw new UserError(`I can't see ${name}. Give me **View Channel** there, or add me if it is a private thread.`);
    }
    if (!POSTABLE_CHANNELS.some((type) => type === found.type)) {
      throw new UserError(`${name} takes no messages. Choose a text channel, an announcement channel or a thread.`);
    }
    const channel = {
      id,
      parentId: found.isThread() ? found.parentId : null,
      isPrivateThread: found.type === ChannelType.PrivateThread,
    };
    const missing = missingNames(this.permissions(channel, this.member), toPost(found.isThread()));
    if (missing || !(await this.canView(channel))) {
      throw new UserError(
        `You can't post in ${name} yourself: you lack ${missing ?? "access to the thread"}. Choose another channel.`,
      );
    }
    const obstacle = this.obstacle(channel);
    if (obstacle) throw new UserError(`I can't post in ${name}. ${obstacle}`);
    return channel;
  }

  requirePing(roleId: string, channel: Channel): void {
    if (roleId === this.guild.id)
      throw new UserError("I never ping everyone. Choose a role that those who care can take.");
    const role = this.guild.roles.cache.get(roleId);
    if (!role) throw new UserError("The watch's role has been deleted. Choose another, or set `clear` to `role`.");
    if (role.mentionable) return;
    const cure = "Allow anyone to mention the role in its settings, or choose another";
    if (!this.permissions(channel, this.member)?.has("MentionEveryone")) {
      throw new UserError(`You can't ping ${roleMention(roleId)} there yourself, so I won't for you. ${cure}.`);
    }
    if (!this.permissions(channel, this.guild.members.me)?.has("MentionEveryone")) {
      throw new UserError(`I can't ping ${roleMention(roleId)}: I lack **Mention Everyone**. ${cure}.`);
    }
  }

  requireEvent(channel: Channel): void {
    if (!channel.isPrivateThread && this.permissions(channel, this.guild.roles.everyone)?.has("ViewChannel")) return;
    throw new UserError(
      `Every member sees a server event, but not everyone can view ${channelMention(channel.id)}. ` +
        "Set `event` to false, or choose a channel that is open to all.",
    );
  }

  cautions(channel: Channel, wantsEvent: boolean): string[] {
    const { me } = this.guild.members;
    const cautions = [
      !this.permissions(channel, me)?.has("ReadMessageHistory") &&
        `Give me **Read Message History** in ${channelMention(channel.id)}. Without it a crash at the wrong moment can repeat a post.`,
      wantsEvent &&
        !me?.permissions.has("CreateEvents") &&
        `${PROBLEMS["event-permission"]} The posts come either way.`,
      wantsEvent &&
        this.guild.scheduledEvents.cache.size >= MAX_EVENTS &&
        `${PROBLEMS["event-cap"]} The posts come either way.`,
    ];
    return cautions.filter((caution) => caution !== false);
  }

  private permissions(
    { id, parentId }: Channel,
    holder: GuildMember | Role | null,
  ): Readonly<PermissionsBitField> | null {
    return holder && (this.guild.channels.cache.get(parentId ?? id)?.permissionsFor(holder) ?? null);
  }

  /** `gone` also for another server's channel, `hidden` for one that Discord won't tell the bot about. */
  private async findChannel(id: string): Promise<GuildBasedChannel | "gone" | "hidden"> {
    if (!SNOWFLAKE.test(id)) return "gone";
    try {
      const channel = await this.guild.client.channels.fetch(id);
      return channel && !channel.isDMBased() && channel.guildId === this.guild.id ? channel : "gone";
    } catch (error) {
      if (!(error instanceof DiscordAPIError)) throw error;
      return error.status === 403 ? "hidden" : "gone";
    }
  }
}

function unlessRefused(error: unknown): false {
  if (error instanceof DiscordAPIError) return false;
  throw error;
}
