import ICAL from "ical.js";
import { onTestFinished } from "vitest";
import { readConfig } from "../../src/start/config.js";
import { feedRoutes } from "../../src/web/feed-routes.js";
import { Feeds } from "../../src/web/feeds.js";
import { pageRoutes } from "../../src/web/page-routes.js";
import { listen } from "../../src/web/server.js";

export const from = (address) => ({ headers: { "X-Forwarded-For": address } });

export const eventsIn = (text) =>
  new ICAL.Component(ICAL.parse(text)).getAllSubcomponents("vevent").map((event) => new ICAL.Event(event));

export const startsIn = (text) => eventsIn(text).map(({ startDate }) => startDate.toUnixTime());

/** How many answers there are of each status. */
export function tally(responses) {
  const counts = {};
  for (const { status } of responses) counts[status] = (counts[status] ?? 0) + 1;
  return counts;
}

export async function serve(world, routes, TRUSTED_PROXIES = undefined) {
  const proxies = readConfig({ TRUSTED_PROXIES }).TRUSTED_PROXIES;
  const server = await listen("127.0.0.1", 0, { routes: [routes], proxies, log: world.log });
  onTestFinished(() => server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${server.address().port}`;
  return { origin, get: (path, options = {}) => fetch(origin + path, { redirect: "manual", ...options }) };
}

export function servePages(world, parts = {}) {
  return serve(world, pageRoutes({ ...world.site, clock: () => world.now, ...parts }));
}

export async function serveFeeds(world, { proxies = undefined, ...parts } = {}) {
  const feeds = new Feeds({
    store: world.store,
    publicUrl: "https://bot.example",
    applicationId: () => "42",
    workers: world.site.workers,
    mayRead: async () => "allowed",
    ...parts,
  });
  const { get } = await serve(
    world,
    feedRoutes(feeds, () => world.now),
    proxies,
  );
  const feed = (values = {}, where = {}) =>
    world.run("feed", values, { issueFeedLink: feeds.issue.bind(feeds), ...where });
  return {
    feeds,
    feed,
    token: async (where = {}) => /https:\/\/bot\.example\/feeds\/(.+)\.ics/.exec((await feed({}, where)).body)[1],
    get: (token, options = {}) => get(`/feeds/${token}.ics`, options),
  };
}

/** Has servers share a watch on `object`. */
export async function share(world, object, servers) {
  for (let server = 1; server <= servers; server++) {
    const where = { spaceId: `server:77700${server}`, channelId: String(10 + server) };
    await world.run("settings", { share: true }, where);
    await world.run("watch", { object, note: "A secret note" }, where);
  }
}
