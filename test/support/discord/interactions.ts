import { bits, rolePayload, userPayload } from "./model.js";

const OPTION = { channel: 7, role: 8, attachment: 11 };

/** Somebody in a channel, doing what a Discord client lets them. Each call resolves with the bot's answer. */
export class Person {
  constructor(discord, userId, channel) {
    Object.assign(this, { discord, userId, channel });
  }

  /** A value is as typed, or a channel, a role, or a file as `{ name, content }`. */
  command(name, values = {}) {
    return this.interact(2, this.commandData(name, values));
  }

  autocomplete(name, option, typed) {
    const data = this.commandData(name, { [option]: typed });
    data.options[0].focused = true;
    return this.interact(4, data);
  }

  /** Presses the button whose label starts with `label`. */
  press(message, label) {
    const button = message.components[0].components.find((candidate) => candidate.label.startsWith(label));
    const expectsFollowUp = label === "I'm in";
    return this.interact(3, { custom_id: button.custom_id, component_type: 2 }, { message, expectsFollowUp });
  }

  commandData(name, values) {
    const { discord } = this;
    const command = discord.commands.find((candidate) => candidate.name === name);
    const resolved = { channels: {}, roles: {}, attachments: {} };
    const options = Object.entries(values).map(([optionName, given]) => {
      const { type } = command.options.find((option) => option.name === optionName);
      const id = given.id ?? discord.newId();
      if (type === OPTION.channel) resolved.channels[id] = given.guild.channelPayload(given);
      else if (type === OPTION.role) resolved.roles[id] = rolePayload(given);
      else if (type === OPTION.attachment) resolved.attachments[id] = discord.host(id, given);
      else return { name: optionName, type, value: typeof given === "string" ? given.trim() : given };
      return { name: optionName, type, value: id };
    });
    return { id: command.id, name, type: 1, options, resolved };
  }

  interact(type, data, { message, expectsFollowUp } = {}) {
    const { discord, userId, channel } = this;
    const { guild } = channel;
    const id = discord.newId();
    const token = `interaction-token-${id}`;
    const where = guild
      ? {
          context: 0,
          guild_id: guild.id,
          channel: guild.channelPayload(channel),
          member: { ...guild.memberPayload(userId), permissions: String(guild.permissions(userId, channel)) },
          app_permissions: String(guild.permissions(discord.botId, channel)),
          authorizing_integration_owners: guild.hasBot ? { 0: guild.id } : { 1: userId },
        }
      : {
          context: 1,
          channel: { id: channel.id, type: 1, recipients: [userPayload(userId)] },
          user: userPayload(userId),
          app_permissions: String(bits("AttachFiles", "EmbedLinks")),
          authorizing_integration_owners: { 0: "0" },
        };
    return new Promise((finish) => {
      this.last = { channel, message, expectsFollowUp, finish, replies: [], startedAt: performance.now() };
      discord.interactions.set(token, this.last);
      const common = {
        id,
        token,
        type,
        data,
        application_id: discord.botId,
        channel_id: channel.id,
        version: 1,
        locale: "en-GB",
        entitlements: [],
      };
      discord.gateway.dispatch(
        "INTERACTION_CREATE",
        { ...common, ...where, message: message && { ...message, files: undefined } },
        guild?.id,
      );
    });
  }
}
