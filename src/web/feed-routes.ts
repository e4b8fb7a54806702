import type { HttpBindings } from "@hono/node-server";
import { type Context, Hono } from "hono";
import { etag } from "hono/etag";
import { RateLimiterMemory } from "rate-limiter-flexible";
import type { Moment } from "../core/day.js";
import type { Feeds } from "./feeds.js";

type Env = { Bindings: HttpBindings };

const WINDOW_SECONDS = 60;
const PER_ADDRESS = 600;
const PER_LINK = 30;
const LOOPBACK = /^(::1$|(::ffff:)?127\.)/;

export function feedRoutes(feeds: Feeds, clock: () => Moment): Hono<Env> {
  const byAddress = new RateLimiterMemory({ points: PER_ADDRESS, duration: WINDOW_SECONDS });
  const byLink = new RateLimiterMemory({ points: PER_LINK, duration: WINDOW_SECONDS });
  const retryLater = { "Retry-After": String(WINDOW_SECONDS) };

  return new Hono<Env>().get("/feeds/:file", etag(), async (c) => {
    if (!(await allows(byAddress, addressOf(c)))) return c.text("Too many requests", 429, retryLater);
    if (!feeds.isAvailable) return c.text("Try again later", 503, retryLater);
    const link = await feeds.linkFor(c.req.param("file").replace(/\.ics$/, ""), clock());
    if (!link) return c.notFound();
    if (!(await allows(byLink, link.id))) return c.text("Too many requests", 429, retryLater);
    return c.body(await feeds.calendar(link, clock()), 200, {
      "Content-Type": "text/calendar; charset=utf-8",
      "Cache-Control": "private, no-cache",
      "X-Content-Type-Options": "nosniff",
      "X-Robots-Tag": "noindex",
    });
  });
}

function allows(limiter: RateLimiterMemory, key: string): Promise<boolean> {
  return limiter.consume(key).then(
    () => true,
    () => false,
  );
}

/** Only a proxy on this machine is believed about whom it forwards for. */
function addressOf(c: Context<Env>): string {
  const peer = c.env.incoming.socket.remoteAddress ?? "";
  const forwarded = c.req.header("X-Forwarded-For")?.split(",").at(-1)?.trim();
  return forwarded && LOOPBACK.test(peer) ? forwarded : peer;
}
