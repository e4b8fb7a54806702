import { isUtf8 } from "node:buffer";
import { existsSync, readFileSync } from "node:fs";
import { BlockList } from "node:net";
import dotenv from "dotenv";
import iconv from "iconv-lite";
import { z } from "zod";
import { conventionalName } from "../core/object-name.js";
import { OperatorError } from "../errors/operator-error.js";
import { reasonOf } from "../errors/user-error.js";
import { unicodeText } from "../lists/unicode-text.js";
import { isFilePath, isPostgresUrl } from "../store/database/address.js";

function wholeNumber(min: number, max: number): z.ZodType<number, string> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.string().regex(/^\d+$/, error).transform(Number).pipe(z.number().min(min, error).max(max, error));
}

function list<T>(item: z.ZodType<T, string>): z.ZodType<T[], string> {
  return z
    .string()
    .transform((text) => text.split(/[\s,]+/).filter(Boolean))
    .pipe(z.array(item).min(1, "must list at least one"));
}

const webAddress = z
  .string()
  .refine(
    (text) => /^https?:\/\/[^\s?#`]+$/i.test(text) && URL.canParse(text),
    "must be an address that starts with https:// or http://",
  )
  .regex(/^(?![^/]*\/\/[^/]*@)/, "must not hold a user name or a password")
  .transform((url) => url.replace(/\/+$/, ""));

const addressRange = z
  .string()
  .pipe(z.union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()], "must be addresses or ranges such as 10.0.0.0/8"));

const logLevel = z.enum(
  ["trace", "debug", "info", "warn", "error", "fatal", "silent"],
  "must be trace, debug, info, warn, error, fatal or silent",
);

function blockListOf(ranges: string[]): BlockList {
  const blockList = new BlockList();
  for (const [address = "", bits] of ranges.map((range) => range.split("/"))) {
    const family = address.includes(":") ? "ipv6" : "ipv4";
    if (bits) blockList.addSubnet(address, Number(bits), family);
    else blockList.addAddress(address, family);
  }
  return blockList;
}

/** Each entry means its conventional name, and also itself, since a watch may have an exact name. */
function objectsOf(titles: string): string[] {
  const entries = titles.split(/[,\n]/).map((title) => title.trim());
  const converted = entries.map((entry) => entry.split("*").map(conventionalName).join("*"));
  // Of a title such as `☆*☆` conversion leaves only the wildcard, which would hide everything.
  return [...new Set([...converted.filter((name) => /[^*]/.test(name)), ...entries])].filter(Boolean);
}

const Variables = z.object({
  DISCORD_TOKEN: z
    .string()
    .transform((token) => token.replace(/^Bot\s+/i, ""))
    .pipe(z.string().regex(/^[!-~]+$/, "has a space or an odd character in it; copy it again from your app's Bot page"))
    .optional(),
  DATABASE_URL: z
    .string()
    .refine((url) => isPostgresUrl(url) || isFilePath(url), "must be a SQLite file's path or start with postgres://")
    .regex(/^(?!~)/, "must spell the home folder out, since ~ means something only to a shell")
    .default("data/randevu.db"),
  DISCORD_API_URL: webAddress
    .refine((url) => !/\/v\d+$/.test(url), "must be given without the version at its end")
    .optional(),
  DISCORD_RATE_LIMIT: wholeNumber(1, 10_000).default(50),
  SHARD_COUNT: wholeNumber(1, 10_000).optional(),
  SHARD_IDS: list(wholeNumber(0, 9999)).optional(),
  HTTP_PORT: wholeNumber(1, 65_535).optional(),
  HTTP_HOST: z.string().default("127.0.0.1"),
  PUBLIC_URL: webAddress.optional(),
  TRUSTED_PROXIES: list(addressRange).transform(blockListOf).prefault("127.0.0.0/8,::1"),
  OPERATOR_CONTACT: z
    .string()
    .regex(/^[^\p{Cc}\p{Zl}\p{Zp}]{1,200}$/u, "must be one line of at most 200 characters")
    .optional(),
  HIDDEN_OBJECTS: z.string().transform(objectsOf).default([]),
  METRICS_TOKEN: z.string().optional(),
  FEED_KEYS: list(z.string().regex(/^k4\.local\.[\w-]{43}$/, "must be k4.local. keys, separated by commas")).optional(),
  LOG_LEVEL: z.string().toLowerCase().pipe(logLevel).default("info"),
});

export type Config = z.infer<typeof Variables>;

export const VARIABLE_NAMES: string[] = Object.keys(Variables.shape);

/** An empty variable counts as not set. No message shows a value, which may be a secret. */
export function readConfig(environment: Record<string, string | undefined>): Config {
  const given = VARIABLE_NAMES.map((name) => [name, unquoted(environment[name]?.trim() ?? "") || undefined]);
  const result = Variables.safeParse(Object.fromEntries(given));
  if (!result.success) {
    const issues = result.error.issues.map(({ path, message }) => `${String(path[0])} ${message}.`);
    throw new OperatorError([...new Set(issues)].join(" "));
  }

  const { SHARD_COUNT, SHARD_IDS } = result.data;
  if (SHARD_IDS?.some((id) => SHARD_COUNT === undefined || id >= SHARD_COUNT)) {
    throw new OperatorError("SHARD_IDS needs a SHARD_COUNT that is higher than each of them.");
  }
  return result.data;
}

/** `docker run --env-file` and cmd's `set` leave the quotation marks on a value. */
function unquoted(value: string): string | undefined {
  return /^["'`]/.test(value) ? dotenv.parse(`VALUE=${value}`).VALUE?.trim() : value;
}

/** The variables in `.env`, which Notepad may have saved as `.env.txt`. */
export function readEnvFile(): Record<string, string> {
  const variables = [".env.txt", ".env"].filter(existsSync).flatMap((path) => {
    try {
      return Object.entries(dotenv.parse(decoded(readFileSync(path))));
    } catch (error) {
      throw new OperatorError(`Can't read ${path}: ${reasonOf(error)}`);
    }
  });
  return Object.fromEntries(variables.filter(([, value]) => value !== ""));
}

/** Line by line, so that a comment in any code page spoils no value. Only UTF-16 and UTF-32 have zero bytes. */
function decoded(file: Buffer): string {
  const wide = file.includes(0) && unicodeText(file);
  if (wide) return wide;
  return file.toString("latin1").replace(/.+/g, (line) => {
    const bytes = Buffer.from(line, "latin1");
    return iconv.decode(bytes, isUtf8(bytes) ? "utf-8" : "windows-1252");
  });
}
