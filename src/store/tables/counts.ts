import { type RawBuilder, sql } from "kysely";
import type { Moment } from "../../core/day.js";
import type { SpaceId } from "../../schedule/watch.js";
import type { Database } from "../database/database.js";

/** A smaller count could point at somebody. */
const MIN_SHOWN = 3;

/**
 * What a watch's space counts as: `server`, `person`, or null for nothing. It is a subquery because PostgreSQL may
 * answer a join by reading every space, for each stretch anew.
 */
const COUNTS_AS = sql`(
  select case when id like 'server:%' then 'server' when id like 'user:%' then 'person' end
  from spaces where id = watches.space_id and share = 1 and left_at is null
)`;

/** A count that is too small to show is 0. */
export interface Company {
  servers: number;
  people: number;
}

export interface SharedObject {
  object: string;
  servers: number;
}

/** All that one space may learn of the others: numbers and objects, from those that share. No ID leaves it. */
export class Counts {
  constructor(private readonly database: Database) {}

  /** Who watches an object: everybody, or those whom a day of some level reaches. */
  async watchers(object: string): Promise<(level?: number) => Company> {
    const groups = await this.select(sql<{ kind: string | null; level: number; spaces: number }>`
      select kind, level, count(*) as spaces
      from (select ${COUNTS_AS} as kind, min(level) as level from watches where object = ${object} group by space_id) as watchers
      group by kind, level`);
    return (level = Number.POSITIVE_INFINITY) => {
      const count = (kind: string): number =>
        shown(groups.reduce((sum, each) => (each.kind === kind && each.level <= level ? sum + each.spaces : sum), 0));
      return { servers: count("server"), people: count("person") };
    };
  }

  /** How many are in for a meetup, seen from one space: those who are in there do not count. */
  async attendees(object: string, at: Moment): Promise<(here: SpaceId) => number> {
    let everybody = 0;
    const bySpace = new Map<SpaceId, number>();
    {
      // A cross join keeps SQLite from starting with the object's watches, which may be far more.
      const presses = await this.select(sql<{ person: string; space: SpaceId; kind: string | null }>`
        select distinct user_id as person, space_id as space, ${COUNTS_AS} as kind
        from attendees cross join watches where watches.id = watch_id and object = ${object} and meetup_at = ${at}`);
      const counted = new Set(presses.flatMap(({ person, kind }) => (kind ? person : [])));
      everybody += counted.size;
      for (const { person, space } of presses) {
        if (counted.has(person)) bySpace.set(space, (bySpace.get(space) ?? 0) + 1);
      }
    }
    return (here) => shown(everybody - (bySpace.get(here) ?? 0));
  }

  /** The objects that most servers share, in the same order on both engines. It goes through all watches. */
  async mostShared(limit: number): Promise<SharedObject[]> {
    const shared = sql<SharedObject>`
      select object, count(distinct space_id) as servers from watches where ${COUNTS_AS} = 'server'
      group by object having count(distinct space_id) >= ${MIN_SHOWN}`;
    return top(await this.database.runLong("counting", shared), limit);
  }

  private async select<Row>(query: RawBuilder<Row>): Promise<Row[]> {
    return (await this.database.run((db) => query.execute(db))).rows;
  }
}

function shown(count: number): number {
  return count < MIN_SHOWN ? 0 : count;
}

function top(objects: SharedObject[], limit: number): SharedObject[] {
  return objects.sort((a, b) => b.servers - a.servers || (a.object < b.object ? -1 : 1)).slice(0, limit);
}
