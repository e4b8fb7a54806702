import { type DestinationStream, type Logger, pino } from "pino";
import type { Config } from "./config.js";

/** Feed tokens and keys, and the token in an interaction's address. */
const TOKENS = /\b[kv]4\.local\.[\w.-]+|(?<=\/(?:webhooks|interactions)\/\d+\/)[\w.%-]+/g;

/** JSON lines, in which users' text stays data. Secrets are struck out of every line, however they got into it. */
export function createLog(config: Config, destination: DestinationStream): Logger {
  const password = /^postgres\w*:\/\/[^:/@]*:(.+)@/i.exec(config.DATABASE_URL)?.[1];
  const secrets = [config.DISCORD_TOKEN, config.METRICS_TOKEN, password && `:${password}@`].filter(
    (secret) => secret !== undefined,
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
  const code = "code" in error ? error.code : undefined;
  return {
    type: error.name,
    message: error.message,
    code,
    stack: error.stack,
    cause: error.cause && describe(error.cause),
  };
}
