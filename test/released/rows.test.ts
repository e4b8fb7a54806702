import Sqlite from "better-sqlite3";
import { expect, onTestFinished, test } from "vitest";
import { onBothDatabases, releasedDatabase } from "../support/databases.js";
import { DAY } from "../support/oracle.js";
import { World } from "../support/world.js";

const KEPT = ["spaces", "channels", "watches", "events", "long_names", "feed_links", "secrets"];

/** The rows of a release's database, by table, as they shall be after migrating. */
function expectedRows(file) {
  const all = (table) => file.prepare(`select * from ${table}`).all();
  const rows = Object.fromEntries(KEPT.map((table) => [table, all(table)]));
  const watchOf = (id) => rows.watches.find((watch) => watch.id === id);
  const posts = all("posts");

  // In 1.0.0 a watch's revision told which entry in the timetable held its due moment.
  for (const watch of rows.watches.filter((each) => "revision" in each)) {
    watch.due_at = all("timetable").find(({ watch_id }) => watch_id === watch.id)?.due_at ?? null;
    delete watch.revision;
  }
  for (const channel of rows.channels) {
    const dailies = posts.filter(({ kind, channel_id }) => kind === "daily" && channel_id === channel.id);
    channel.announced_until = dailies.at(-1)?.until ?? null;
  }
  rows.posts = posts.map((post) => expectedPost(post, watchOf(post.watch_id)));
  rows.gaps = posts
    .filter(({ kind, settled_at }) => kind === "gap" && settled_at === null)
    .map(({ watch_id, channel_id, due_at, until, summary_id }) => ({
      watch_id,
      channel_id,
      starts_at: due_at,
      ends_at: until,
      summary_id,
    }));
  rows.pledges = all("attendees").map(({ watch_id, ...press }) => {
    const { object, channel_id, space_id } = watchOf(watch_id);
    const scope = rows.spaces.find(({ id }) => id === space_id).share ? "shared" : "closed";
    return { ...press, object, channel_id, space_id, scope, minimum: 1 };
  });
  return rows;
}

/** What `until` meant for each kind has a column of its own, if the post is still owed. */
function expectedPost({ until, summary_id: _, ...post }, watch) {
  const kept = { ...post, object: null, meetup_at: null, covers_from: null, covers_until: null };
  if (post.settled_at !== null) return kept;
  const changes = {
    meetup: { object: watch?.object, meetup_at: post.due_at },
    pings: { object: watch?.object, meetup_at: post.due_at, kind: "call", watch_id: null },
    "heads-up": { object: watch?.object, meetup_at: until },
    thread: { object: watch?.object, meetup_at: until },
    daily: { covers_from: post.due_at, covers_until: until },
    greeting: { due_at: until - DAY },
    gap: { outcome: "missed", settled_at: until },
  };
  return { ...kept, ...changes[post.kind] };
}

const sorted = (rows) => rows.map(Object.values).sort();

onBothDatabases("migrating", (engine) => {
  test.each([
    ["1.0.0", 6],
    ["1.1.0", 6],
    ["1.1.0/midway", 40],
  ])("from %s, every row keeps every value, and no watch's ID is used again", async (release, nextId) => {
    const file = new Sqlite(await releasedDatabase("sqlite", release));
    onTestFinished(() => void file.close());
    const world = await World.open(engine, await releasedDatabase(engine, release));
    for (const [table, rows] of Object.entries(expectedRows(file))) {
      const after = await world.query(`select ${rows[0] ? Object.keys(rows[0]) : "*"} from ${table}`);
      expect(sorted(after), table).toEqual(sorted(rows));
    }
    await world.run("watch", { object: "Hexen" });
    expect(await world.query("select id from watches where object = 'HEXEN'")).toEqual([{ id: nextId }]);
  });
});
