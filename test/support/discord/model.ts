import { PermissionFlagsBits, PermissionsBitField } from "discord.js";

export const bits = (...names) => new PermissionsBitField(names).bitfield;

const EVERYDAY = [
  "ViewChannel",
  "SendMessages",
  "SendMessagesInThreads",
  "EmbedLinks",
  "AttachFiles",
  "ReadMessageHistory",
];
export const isThread = ({ type }) => type >= 10 && type <= 12;
export const userPayload = (id, bot = false) => ({
  id,
  username: `user${id.slice(-4)}`,
  discriminator: "0",
  avatar: null,
  bot,
});

/** A server, with the rules by which Discord works out permissions. */
export class Guild {
  roles = new Map();
  /** Role IDs by user ID. */
  members = new Map();
  events = new Map();
  hasBot = true;

  constructor(discord, id) {
    this.discord = discord;
    this.id = id;
    this.roles.set(id, { id, permissions: bits(...EVERYDAY), mentionable: false });
    this.botRole = this.addRole(["CreateEvents"]);
    this.members.set(discord.botId, [this.botRole.id]);
    this.manager = this.addMember(this.addRole(["ManageGuild"]));
    this.member = this.addMember();
    this.channel = this.addChannel();
  }

  get channels() {
    return [...this.discord.channels.values()].filter((channel) => channel.guild === this);
  }

  addRole(permissions = [], mentionable = false) {
    const role = { id: this.discord.newId(), permissions: bits(...permissions), mentionable };
    this.roles.set(role.id, role);
    this.dispatch("GUILD_ROLE_CREATE", { guild_id: this.id, role: rolePayload(role) });
    return role;
  }

  setPermissions(role, permissions) {
    role.permissions = bits(...permissions);
    this.dispatch("GUILD_ROLE_UPDATE", { guild_id: this.id, role: rolePayload(role) });
  }

  addMember(...roles) {
    const id = this.discord.newId();
    this.members.set(
      id,
      roles.map((role) => role.id),
    );
    return id;
  }

  /** `overwrites` is like `{ [roleOrUserId]: { deny: ["ViewChannel"] } }`. A thread has a `parent`. */
  addChannel(details = {}) {
    const channel = { id: this.discord.newId(), type: 0, guild: this, overwrites: {}, messages: [], ...details };
    this.discord.channels.set(channel.id, channel);
    if (!channel.archived) {
      this.dispatch(isThread(channel) ? "THREAD_CREATE" : "CHANNEL_CREATE", this.channelPayload(channel));
    }
    return channel;
  }

  changeChannel(channel, changes) {
    Object.assign(channel, changes);
    this.dispatch(isThread(channel) ? "THREAD_UPDATE" : "CHANNEL_UPDATE", this.channelPayload(channel));
  }

  deleteChannel(channel) {
    this.discord.channels.delete(channel.id);
    this.dispatch(isThread(channel) ? "THREAD_DELETE" : "CHANNEL_DELETE", this.channelPayload(channel));
  }

  removeBot() {
    this.dispatch("GUILD_DELETE", { id: this.id });
    this.hasBot = false;
  }

  inviteBot() {
    this.hasBot = true;
    this.dispatch("GUILD_CREATE", this.payload());
  }

  permissions(userId, channel = undefined) {
    const roleIds = this.members.get(userId) ?? [];
    let held = [this.id, ...roleIds].reduce((all, id) => all | this.roles.get(id).permissions, 0n);
    if (held & PermissionFlagsBits.Administrator) return PermissionsBitField.All;
    const overwrites = (channel?.parent ?? channel)?.overwrites ?? {};
    for (const ids of [[this.id], roleIds, [userId]]) {
      const names = (side) => ids.flatMap((id) => overwrites[id]?.[side] ?? []);
      held = (held & ~bits(...names("deny"))) | bits(...names("allow"));
    }
    return held;
  }

  botMay(permission, channel = undefined) {
    return this.hasBot && (this.permissions(this.discord.botId, channel) & bits(permission)) !== 0n;
  }

  dispatch(type, data) {
    if (this.hasBot && this.discord.guilds.has(this.id)) this.discord.gateway.dispatch(type, data, this.id);
  }

  memberPayload(userId) {
    const user = userPayload(userId, userId === this.discord.botId);
    return {
      user,
      roles: this.members.get(userId),
      joined_at: "2020-01-01T00:00:00Z",
      flags: 0,
      deaf: false,
      mute: false,
    };
  }

  channelPayload(channel) {
    const { id, type, parent, overwrites, archived = false, locked = false } = channel;
    const common = { id, type, guild_id: this.id, name: `channel${id.slice(-4)}`, parent_id: parent?.id ?? null };
    if (isThread(channel)) {
      return { ...common, thread_metadata: { archived, locked, archive_timestamp: "2020-01-01T00:00:00Z" } };
    }
    const permission_overwrites = Object.entries(overwrites).map(([holder, { allow = [], deny = [] }]) => ({
      id: holder,
      type: this.roles.has(holder) ? 0 : 1,
      allow: String(bits(...allow)),
      deny: String(bits(...deny)),
    }));
    return { ...common, position: 0, permission_overwrites };
  }

  payload(channels = this.channels) {
    return {
      id: this.id,
      name: "A server",
      owner_id: "1",
      unavailable: false,
      joined_at: "2020-01-01T00:00:00Z",
      member_count: this.members.size,
      roles: [...this.roles.values()].map(rolePayload),
      members: [this.memberPayload(this.discord.botId)],
      channels: channels.filter((channel) => !isThread(channel)).map((channel) => this.channelPayload(channel)),
      threads: channels
        .filter((channel) => isThread(channel) && !channel.archived)
        .map((thread) => this.channelPayload(thread)),
      guild_scheduled_events: [...this.events.values()],
      emojis: [],
      stickers: [],
      features: [],
    };
  }
}

export function rolePayload({ id, permissions, mentionable }) {
  const colors = { primary_color: 0, secondary_color: null, tertiary_color: null };
  return {
    id,
    name: `role${id.slice(-4)}`,
    permissions: String(permissions),
    mentionable,
    position: 0,
    colors,
    flags: 0,
  };
}
