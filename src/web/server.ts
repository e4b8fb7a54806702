import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { BlockList } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import type { Logger } from "pino";
import { SECOND } from "../core/day.js";
import { reasonOf, UserError } from "../errors/user-error.js";
import { OutageError } from "../store/database/database.js";
import { say, word } from "../wording/text.js";
import { type Env, identify, TooManyRequests, type Visit } from "./visitor.js";

/** Bounds the work that one turn of the event loop can be handed. */
const MAX_CONNECTIONS = 1024;

export interface ServerParts {
  routes: Hono<Env>[];
  /** Those whose `X-Forwarded-For` is believed. */
  proxies: BlockList;
  log: Logger;
}

export async function listen(host: string, port: number, { routes, proxies, log }: ServerParts): Promise<Server> {
  const app = new Hono<Env>().use(identify(proxies));
  for (const each of routes) app.route("/", each);
  // The path is never logged: a feed's is its token.
  app.onError((error, c) => {
    if (error instanceof TooManyRequests) return refuse(c, 429);
    if (error instanceof OutageError || c.req.raw.signal.aborted) return refuse(c, 503);
    log.error({ err: error }, "An HTTP request failed");
    return refuse(c, 500);
  });

  const timeouts = { requestTimeout: 10 * SECOND, headersTimeout: 5 * SECOND };
  const server = createServer(timeouts, getRequestListener(app.fetch));
  server.maxConnections = MAX_CONNECTIONS;
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    throw new UserError("web.cannotListen", { reason: reasonOf(error) });
  }
  return server;
}

export function refuse(c: Visit, status: 429 | 500 | 503): Response {
  const text = word(say(status === 429 ? "web.busy" : "web.failed"), c.get("language"));
  return c.text(text, status, { "Retry-After": "60", Vary: "Accept-Language" });
}
