import { isDeepStrictEqual } from "node:util";
import {
  ApplicationCommandOptionType,
  ApplicationCommandType,
  ApplicationIntegrationType,
  DiscordAPIError,
  InteractionContextType,
  Locale,
  PermissionFlagsBits,
  type REST,
  Routes,
} from "discord.js";
import type { Logger } from "pino";
import type { Command } from "../../request/command.js";
import type { Option } from "../../request/options.js";
import { languageOf } from "../../wording/languages.js";
import { type Text, word } from "../../wording/text.js";
import { POSTABLE_CHANNELS } from "../access/server-access.js";

const OPTION_TYPES: Record<Option["type"], ApplicationCommandOptionType> = {
  text: ApplicationCommandOptionType.String,
  integer: ApplicationCommandOptionType.Integer,
  boolean: ApplicationCommandOptionType.Boolean,
  channel: ApplicationCommandOptionType.Channel,
  role: ApplicationCommandOptionType.Role,
  file: ApplicationCommandOptionType.Attachment,
};

/** What is compared of a command, an option or a choice. Discord adds fields of its own. */
const COMPARED = `name description description_localizations default_member_permissions contexts integration_types
  options type required autocomplete min_value max_value channel_types choices value`.split(/\s+/);

/** Through this, Discord's commands and ours look alike. It leaves defaults out, and keeps only the options' order. */
function comparable(value: unknown, name: string = ""): unknown {
  if (typeof value !== "object" || value === null) return value || value === 0 ? String(value) : undefined;
  const kept = Object.entries(value)
    .filter(([key]) => Array.isArray(value) || name === "description_localizations" || COMPARED.includes(key))
    .map(([key, each]) => [key, comparable(each, key)])
    .filter(([, each]) => each !== undefined);
  if (kept.length === 0) return undefined;
  const isSet = Array.isArray(value) && name !== "options" && name !== "choices";
  return isSet ? new Set(kept.map(([, each]) => each)) : Object.fromEntries(kept);
}

/** Overwrites the application's commands, unless Discord has exactly these already. */
export async function registerCommands(
  rest: REST,
  applicationId: string,
  commands: readonly Command[],
  log: Logger,
): Promise<void> {
  const route = Routes.applicationCommands(applicationId);
  const registered = comparable(await rest.get(route, { query: new URLSearchParams({ with_localizations: "true" }) }));
  const register = async (userInstall: boolean): Promise<void> => {
    const body = commands.map((command) => toDefinition(command, userInstall));
    if (isDeepStrictEqual(comparable(body), registered)) return;
    await rest.put(route, { body });
    log.info(`Registered ${commands.length} commands`);
  };
  try {
    await register(true);
  } catch (error) {
    // Discord takes only the kinds of installation that the application has switched on.
    if (!(error instanceof DiscordAPIError && error.status === 400)) throw error;
    await register(false);
    const cure = "Tick User Install on the app's Installation page.";
    log.warn({ err: error }, `The commands work only in servers that have the bot. ${cure}`);
  }
}

function toDefinition({ name, description, audience, options }: Command, userInstall: boolean): object {
  return {
    type: ApplicationCommandType.ChatInput,
    name,
    ...described(description),
    // A number, as Discord's OpenAPI description wants it. It comes back as a string.
    default_member_permissions: audience === "managers" ? Number(PermissionFlagsBits.ManageGuild) : null,
    contexts: [
      InteractionContextType.Guild,
      InteractionContextType.BotDM,
      ...(userInstall ? [InteractionContextType.PrivateChannel] : []),
    ],
    integration_types: [
      ApplicationIntegrationType.GuildInstall,
      ...(userInstall ? [ApplicationIntegrationType.UserInstall] : []),
    ],
    options: Object.entries(options).map(([optionName, option]) => ({
      type: OPTION_TYPES[option.type],
      name: optionName,
      ...described(option.description),
      required: option.required,
      autocomplete: option.suggest && true,
      min_value: option.range?.min,
      max_value: option.range?.max,
      channel_types: option.type === "channel" ? POSTABLE_CHANNELS : undefined,
      choices: option.choices?.map((choice) => ({ name: choice, value: choice })),
    })),
  };
}

/** In English, and for each of Discord's locales whose language has other words. */
function described(text: Text): object {
  const description = word(text, "en");
  const translated = Object.values(Locale).map((locale) => [locale, word(text, languageOf(locale))]);
  return {
    description,
    description_localizations: Object.fromEntries(translated.filter(([, words]) => words !== description)),
  };
}
