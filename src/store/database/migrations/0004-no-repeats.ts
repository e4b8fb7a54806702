import { type Migration, sql } from "kysely";

export function noRepeats(): Migration {
  return {
    async up(db): Promise<void> {
      await sql`alter table posts add column title text`.execute(db);
      await sql`alter table timetable add column recorded_until bigint`.execute(db);
    },
  };
}
