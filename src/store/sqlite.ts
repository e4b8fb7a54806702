import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import Sqlite from "better-sqlite3";
import { CompiledQuery, type DatabaseConnection, SqliteAdapter, SqliteDialect, SqliteDriver, sql } from "kysely";
import type { Connector, Database, Outage } from "./database.js";

const OUTAGES: Record<string, Outage> = {
  BUSY: "locked",
  LOCKED: "locked",
  PROTOCOL: "locked",
  FULL: "full",
  READONLY: "read-only",
  CORRUPT: "damaged",
  NOTADB: "damaged",
  IOERR: "unreachable",
  CANTOPEN: "unreachable",
};

/** Takes the write lock at the start, so that no transaction fails halfway for want of it. */
class ImmediateDriver extends SqliteDriver {
  override async beginTransaction(connection: DatabaseConnection): Promise<void> {
    await connection.executeQuery(CompiledQuery.raw("begin immediate"));
  }
}

/** SQLite can roll schema changes back, but Kysely does not assume so. */
class TransactionalAdapter extends SqliteAdapter {
  override get supportsTransactionalDdl(): boolean {
    return true;
  }
}

export function sqliteConnector(path: string): Connector {
  mkdirSync(dirname(path), { recursive: true });
  const config = { database: new Sqlite(path, { timeout: 0 }) };
  const dialect = new SqliteDialect(config);
  dialect.createDriver = () => new ImmediateDriver(config);
  dialect.createAdapter = () => new TransactionalAdapter();
  return {
    engine: "sqlite",
    dialect,
    outageOf: (error) => (error instanceof Sqlite.SqliteError ? OUTAGES[error.code.split("_")[1] ?? ""] : undefined),
  };
}

/** With a write-ahead log, readers and backups never wait. `full` lets no power cut undo "sent". */
export async function tuneSqlite(database: Database): Promise<void> {
  for (const pragma of [
    "journal_mode = wal",
    "synchronous = full",
    "foreign_keys = on",
    "journal_size_limit = 67108864",
  ]) {
    await database.read((db) => sql.raw(`pragma ${pragma}`).execute(db));
  }
}
