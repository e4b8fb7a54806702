import { type Migration, sql } from "kysely";

export function pledges(): Migration {
  const statements = `
    alter table spaces add column revision integer not null default 0;
    alter table watches add column crowd integer not null default 0`;
  return {
    async up(db): Promise<void> {
      for (const statement of statements.split(";")) await sql.raw(statement).execute(db);
    },
  };
}
