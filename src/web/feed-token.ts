import { blake2b } from "@noble/hashes/blake2.js";
import { decrypt, encrypt } from "paseto-ts/v4";
import { z } from "zod";
import type { Moment } from "../core/day.js";

const ISSUER = "randevu-bot";
const AUDIENCE = "randevu-bot/feed";
const MAX_LENGTH = 1024;
const SHAPE = /^v4\.local\.([\w-]+)\.([\w-]+)$/;

export interface FeedClaims {
  id: string;
  channelId: string;
  issuedAt: Moment;
  expiresAt: Moment;
}

const moment = z.iso.datetime({ offset: true }).transform(Date.parse);
const Payload = z.object({
  iss: z.literal(ISSUER),
  aud: z.literal(AUDIENCE),
  sub: z.string(),
  jti: z.string(),
  iat: moment,
  nbf: moment,
  exp: moment,
});
const Footer = z.object({ kid: z.string() });

/** A PASETO v4.local token. The application's ID is bound in without being part of it. */
export function sealToken(
  { id, channelId, issuedAt, expiresAt }: FeedClaims,
  key: string,
  applicationId: string,
): string {
  const [iat, exp] = [issuedAt, expiresAt].map((at) => new Date(at).toISOString());
  // The library would check the times against the machine's clock. They are checked below, against the one passed in.
  return encrypt(
    key,
    { iss: ISSUER, aud: AUDIENCE, sub: channelId, jti: id, iat, nbf: iat, exp },
    { footer: { kid: keyId(key) }, assertion: applicationId, addIat: false, addExp: false, validatePayload: false },
  );
}

/** Undefined for any token that is not in order, whatever the reason. */
export function openToken(token: string, keys: string[], applicationId: string, now: Moment): FeedClaims | undefined {
  const [, body, footer] = (token.length <= MAX_LENGTH && SHAPE.exec(token)) || [];
  // paseto-ts takes several spellings of one token, which the standard forbids.
  if (!body || !footer || !isCanonical(body) || !isCanonical(footer)) return undefined;
  try {
    const { kid } = Footer.parse(JSON.parse(Buffer.from(footer, "base64url").toString()));
    const key = keys.find((candidate) => keyId(candidate) === kid);
    if (!key) return undefined;
    const { sub, jti, iat, nbf, exp } = Payload.parse(
      decrypt(key, token, { assertion: applicationId, validatePayload: false }).payload,
    );
    return iat <= now && nbf <= now && now < exp
      ? { id: jti, channelId: sub, issuedAt: iat, expiresAt: exp }
      : undefined;
  } catch {
    return undefined;
  }
}

/** The key's PASERK ID, which names it without giving it away. */
function keyId(key: string): string {
  const header = "k4.lid.";
  return header + Buffer.from(blake2b(Buffer.from(header + key), { dkLen: 33 })).toString("base64url");
}

function isCanonical(base64url: string): boolean {
  return Buffer.from(base64url, "base64url").toString("base64url") === base64url;
}
