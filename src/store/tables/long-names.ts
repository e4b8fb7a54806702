import { DAY, type Moment } from "../../core/day.js";
import { LIMITS } from "../../schedule/limits.js";
import { referenceOf } from "../../schedule/reference.js";
import type { Database } from "../database/database.js";

/** As long as a pledge's buttons are of use. */
const KEPT_FOR = (LIMITS.pledgeDays + 1) * DAY;

/** Objects that are too long for a button's ID, which holds their reference instead. */
export class LongNames {
  constructor(private readonly database: Database) {}

  async keep(object: string, now: Moment): Promise<void> {
    const expiresAt = now + KEPT_FOR;
    await this.database.transaction((db) =>
      db
        .insertInto("longNames")
        .values({ reference: referenceOf(object), object, expiresAt })
        .onConflict((conflict) => conflict.column("reference").doUpdateSet({ expiresAt }))
        .execute(),
    );
  }

  async find(reference: string): Promise<string | undefined> {
    const row = await this.database.run((db) =>
      db.selectFrom("longNames").select("object").where("reference", "=", reference).executeTakeFirst(),
    );
    return row?.object;
  }
}
