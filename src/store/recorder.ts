import { sql } from "kysely";
import type { Moment } from "../core/day.js";
import { type Plan, planAnnouncement, planWatch } from "../schedule/posts.js";
import { DEFAULT_SETTINGS, type Settings } from "../schedule/settings.js";
import type { SpaceId } from "../schedule/watch.js";
import type { Database, Sql } from "./database.js";
import { type Outlet, ofOutlet, owePosts, oweSummaries } from "./owed.js";
import { toSettings, toWatch } from "./rows.js";

/** A batch is small and stops early when its watches are slow to plan, since commands wait while it runs. */
const BATCH_ROWS = 250;
const BATCH_PLANNING_MS = 10;

type Timetable = "watches" | "channels";

interface DueRow {
  id: number | string;
  spaceId: SpaceId;
  dueAt: Moment | null;
}

/** Turns the watches and daily announcements that have come due into posts. */
export class Recorder {
  constructor(
    private readonly database: Database,
    private readonly outlet: Outlet,
  ) {}

  /** The earliest moment at which a watch or a daily announcement is due. */
  async earliest(table: Timetable): Promise<Moment | undefined> {
    const row = await this.database.read((db) =>
      db
        .selectFrom(table)
        .select("dueAt")
        .where("dueAt", "is not", null)
        .where(...ofOutlet(this.outlet))
        .orderBy("dueAt")
        .limit(1)
        .executeTakeFirst(),
    );
    return row?.dueAt ?? undefined;
  }

  /** Records one batch, and returns the number of watches or channels in it. */
  recordBatch(table: Timetable, now: Moment): Promise<number> {
    return this.database.write(async (db) => {
      if (table === "watches") {
        const query = db
          .selectFrom(table)
          .selectAll()
          .where("dueAt", "<=", now)
          .where(...ofOutlet(this.outlet));
        const rows = await this.database.claim(query.orderBy("dueAt").limit(BATCH_ROWS)).execute();
        return this.record(db, table, rows, now, (row, settings, dueAt) =>
          planWatch({ ...toWatch(row), settings, dueAt }, now),
        );
      }
      const query = db
        .selectFrom(table)
        .selectAll()
        .where("dueAt", "<=", now)
        .where(...ofOutlet(this.outlet));
      const rows = await this.database.claim(query.orderBy("dueAt").limit(BATCH_ROWS)).execute();
      return this.record(db, table, rows, now, ({ id, spaceId }, settings, dueAt) =>
        planAnnouncement({ spaceId, channelId: id, settings, dueAt }, now),
      );
    });
  }

  /** The posts are added and their rows moved on in the caller's transaction: both happen, or neither. */
  private async record<Row extends DueRow>(
    db: Sql,
    table: Timetable,
    rows: Row[],
    now: Moment,
    plan: (row: Row, settings: Settings, dueAt: Moment) => Plan,
  ): Promise<number> {
    if (rows.length === 0) return 0;
    const spaceIds = [...new Set(rows.map(({ spaceId }) => spaceId))];
    const spaces = await db.selectFrom("spaces").selectAll().where("id", "in", spaceIds).execute();
    const settings = new Map(spaces.map((space) => [space.id, toSettings(space)]));

    const deadline = performance.now() + BATCH_PLANNING_MS;
    const plans: (Plan & Pick<DueRow, "id">)[] = [];
    for (const row of rows) {
      plans.push({ id: row.id, ...plan(row, settings.get(row.spaceId) ?? DEFAULT_SETTINGS, row.dueAt ?? now) });
      if (performance.now() > deadline) break;
    }

    const posts = plans.flatMap((each) => each.posts);
    await owePosts(db, posts);
    await oweSummaries(
      this.database,
      db,
      posts.filter(({ kind }) => kind === "gap"),
      now,
    );
    await moveOn(db, table, plans);
    return plans.length;
  }
}

async function moveOn(db: Sql, table: Timetable, plans: (Plan & Pick<DueRow, "id">)[]): Promise<void> {
  // The first row tells PostgreSQL the columns' types, and matches nothing.
  const types = sql.raw(`(cast(null as ${table === "watches" ? "bigint" : "text"}), cast(null as bigint))`);
  const values = sql.join(plans.map(({ id, nextDueAt }) => sql`(${id}, ${nextDueAt})`));
  await sql`
    with moved (id, due_at) as (values ${types}, ${values})
    update ${sql.table(table)} set due_at = moved.due_at from moved where ${sql.table(table)}.id = moved.id
  `.execute(db);
}
