import { expect, test } from "vitest";
import { onBothDatabases } from "../support/databases.js";
import { eventsIn, serveFeeds, servePages } from "../support/serving.js";
import { openMidway, readMidway } from "./midway.js";

/** When each event starts, by its ID, as 1.1.0 served them. */
const { feed, pages } = JSON.parse(readMidway("calendars.json"));

async function startsById(response) {
  expect(response.status).toBe(200);
  return Object.fromEntries(eventsIn(await response.text()).map(({ uid, startDate }) => [uid, startDate.toUnixTime()]));
}

onBothDatabases("a feed link of 1.1.0", (engine) => {
  test("opens with the same events under the same IDs", async () => {
    const { get } = await serveFeeds(await openMidway(engine));
    const [, token] = /\/feeds\/(.+)\.ics/.exec(readMidway("feed-link.txt"));
    expect(await startsById(await get(token))).toEqual(feed);
  });
});

test.each(Object.keys(pages))("%s has the events of 1.1.0 under the same IDs", async (path) => {
  const { get } = await servePages(await openMidway("sqlite"));
  expect(await startsById(await get(path))).toEqual(pages[path]);
});
