import { DAY, type Moment } from "../../core/day.js";
import { LIMITS } from "../../schedule/limits.js";
import { fitsId, referenceOf } from "../../schedule/reference.js";
import { type Database, withValues } from "../database/database.js";

/** As long as a pledge's buttons are of use. */
const KEPT_FOR = (LIMITS.pledgeDays + 1) * DAY;

/** Objects that are too long for a button's ID, which holds their reference instead. */
export class LongNames {
  constructor(private readonly database: Database) {}

  /** Lets buttons name these objects. */
  async keepFor(named: { object: string }[], now: Moment): Promise<void> {
    for (const object of new Set(named.map((each) => each.object))) if (!fitsId(object)) await this.keep(object, now);
  }

  async keep(object: string, now: Moment): Promise<void> {
    const expiresAt = now + KEPT_FOR;
    await this.database.write((db) =>
      db
        .insertInto("longNames")
        .values({ reference: referenceOf(object), object, expiresAt })
        .onConflict((conflict) => conflict.column("reference").doUpdateSet({ expiresAt })),
    );
  }

  async find(reference: string): Promise<string | undefined> {
    const row = await this.database.first((db) =>
      db.selectFrom("longNames").selectAll().where(withValues({ reference })),
    );
    return row?.object;
  }
}
