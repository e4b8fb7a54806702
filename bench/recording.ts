import { Store } from "../dist/src/store/store.js";
import { newDatabase, seed } from "./databases.js";
import { report } from "./report.js";
import { BACKLOG, sharedTitles, templateOf, WAKING } from "./template.js";

const SERVERS = Array.from({ length: 2000 }, (_, index) => String(10n ** 18n + BigInt(index))).map((id) => ({
  id,
  channel: { id },
}));

/** The worst case for the database: no two watches are ever due together. */
const ownTitles = (server) => Array.from({ length: 500 }, (_, index) => `GAME_${server}_${index}`);

export async function recording() {
  const small = await postsPerSecond(await seeded(sharedTitles(50)));
  const large = await postsPerSecond(await newDatabase("sqlite", await templateOf("sqlite")));
  const target = { atLeast: 10_000 };
  report("1,000,000 watches", large, "posts/s", target);
  report("cost per post, against 100,000 watches", small / large, "times", { under: 1.5 });
  report("1,000,000 different objects", await postsPerSecond(await seeded(ownTitles)), "posts/s", target);
}

/** Gives a function that records at least so many more posts, and returns how many. */
export function recorderOf(store) {
  let now = WAKING;
  return async (posts) => {
    let count = 0;
    while (count < posts) {
      const batch = await store.recorder.recordWatches(now);
      if (batch === 0) now += BACKLOG;
      count += batch;
    }
    return count;
  };
}

async function seeded(objectsOf) {
  const database = await newDatabase("sqlite");
  await seed(database.url, SERVERS, objectsOf, WAKING);
  return database;
}

/** The same number of posts from any database, after the first 5,000 have warmed the code up. */
async function postsPerSecond({ url, drop }) {
  const store = await Store.open(url, "discord");
  const record = recorderOf(store);
  await record(5000);
  const start = performance.now();
  const rate = (await record(60_000)) / ((performance.now() - start) / 1000);
  await store.close();
  await drop();
  return rate;
}
