import { unescape as percentDecoded } from "node:querystring";
import { type DestinationStream, type Logger, pino } from "pino";
import type { Config } from "./config.js";

/** Feed tokens and keys, and the token in an interaction's address. */
const TOKENS = /\b[kv]4\.local\.[\w.-]+|(?<=\/(?:webhooks|interactions)\/\d+\/)[\w.%-]+/g;
/** In a URL, as a parameter or before the host. */
const PASSWORDS = [/(?<=password=)[^&\n]+/gi, /(?<=:\/\/[^:/]*:).+(?=@)/g];
/** Striking a shorter password out of ordinary words would give it away. */
const TELLING_LENGTH = 6;

/** For one line that may quote a URL. */
export function withoutPasswords(text: string): string {
  return PASSWORDS.reduce((rest, pattern) => rest.replace(pattern, "[secret]"), text);
}

/** JSON lines, in which users' text stays data. Secrets are struck out of every line, however they got into it. */
export function createLog(config: Config, destination: DestinationStream): Logger {
  const passwords = PASSWORDS.flatMap((pattern) => config.DATABASE_URL.match(pattern) ?? [])
    .flatMap((password) => [password, percentDecoded(password)])
    .flatMap((password) => (password.length < TELLING_LENGTH ? [`:${password}@`, `password=${password}`] : password));
  const secrets = [config.DISCORD_TOKEN, config.METRICS_TOKEN, ...passwords].flatMap((secret) =>
    secret ? JSON.stringify(secret).slice(1, -1) : [],
  );
  return pino(
    {
      level: config.LOG_LEVEL,
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      serializers: { err: describe },
      hooks: {
        streamWrite: (line) =>
          secrets.reduce((text, secret) => text.replaceAll(secret, "[secret]"), line.replace(TOKENS, "[secret]")),
      },
    },
    destination,
  );
}

/** Leaves out an error's other fields, in which discord.js and pg keep whole requests. */
function describe(error: unknown): unknown {
  if (!(error instanceof Error)) return String(error);
  const { name: type, message, stack, cause } = error;
  return { type, message, code: "code" in error ? error.code : undefined, stack, cause: cause && describe(cause) };
}
