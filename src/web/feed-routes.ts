import { Hono } from "hono";
import { MINUTE, type Moment } from "../core/day.js";
import { RateLimiter } from "../runtime/rate-limiter.js";
import type { Feeds } from "./feeds.js";
import { refuse } from "./server.js";
import type { Env } from "./visitor.js";

export function feedRoutes(feeds: Feeds, clock: () => Moment): Hono<Env> {
  const junkByAddress = new RateLimiter(600, MINUTE, clock);
  const byLink = new RateLimiter(30, MINUTE, clock);

  return new Hono<Env>().get("/feeds/:file", async (c) => {
    if (!feeds.isAvailable) return refuse(c, 503);
    const token = c.req.param("file").replace(/\.ics$/, "");
    const link = await feeds.linkFor(token, clock(), c.get("address"), (id) => byLink.spend(id));
    if (!link) return junkByAddress.spend(c.get("address")) ? c.notFound() : refuse(c, 429);
    const calendar = await feeds.calendar(link, clock(), c.req.raw.signal);
    if (calendar === undefined) return c.notFound();
    c.header("X-Robots-Tag", "noindex");
    return calendar.sendTo(c, "private, no-cache");
  });
}
