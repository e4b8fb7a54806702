import { existsSync, mkdirSync, realpathSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { setImmediate } from "node:timers/promises";
import Sqlite from "better-sqlite3";
import { CompiledQuery, type DatabaseConnection, type KyselyPlugin, SqliteDialect, SqliteDriver, sql } from "kysely";
import { LRUCache } from "lru-cache";
import { OperatorError } from "../../errors/operator-error.js";
import { WorkerPool } from "../../runtime/worker-pool.js";
import { literal } from "../../wording/markup.js";
import type { Beside, Connector, Database, Outage } from "./database.js";
import type { SqliteJobs } from "./sqlite-jobs.js";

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

/** A backlog rewrites the same pages over and over, and a later checkpoint copies each only once. */
const LOG_BYTES = 12 * 2 ** 20;

const PRAGMAS = [
  // Readers and backups never wait for a writer.
  "journal_mode = wal",
  // No power cut undoes "sent".
  "synchronous = full",
  "foreign_keys = on",
  // What is deleted is overwritten with zeros.
  "secure_delete = on",
  // Otherwise a statement that changes many rows writes each page to a temporary file first.
  "temp_store = memory",
  // SQLite's own checkpoint holds the event loop, so it steps in only where the thread's have failed.
  "wal_autocheckpoint = 100000",
  // Once the log starts over, the size of its file tells when it is full again.
  `journal_size_limit = ${LOG_BYTES}`,
];

const SLICE_MS = 4;
/** Writing a file of this size anew takes a fraction of a second, during which posts wait. */
const MAX_REWRITTEN_BYTES = 32 * 2 ** 20;

export function sqliteConnector(path: string): Connector {
  const file = openFile(path);
  // Kysely prepares every query anew. That takes time, and memory of which the garbage collector knows nothing.
  const statements = new LRUCache<string, Sqlite.Statement>({ max: 100, memoMethod: (query) => file.prepare(query) });
  const config = { database: { prepare: (query: string) => statements.memo(query), close: () => file.close() } };
  const threads = new WorkerPool<SqliteJobs>("dist/src/store/database/sqlite-jobs.js");
  const beside: Beside | undefined = file.memory
    ? undefined
    : {
        execute: (owner, query) => threads.run(owner, "execute", path, query.sql, query.parameters),
        close: () => threads.close(),
      };
  const afterCommit = beside && checkpointing(`${realpathSync(path)}-wal`, beside);

  class Driver extends SqliteDriver {
    /** Takes the write lock at the start, so that no transaction fails halfway for want of it. */
    override async beginTransaction(connection: DatabaseConnection): Promise<void> {
      await connection.executeQuery(CompiledQuery.raw("begin immediate"));
    }

    override async commitTransaction(connection: DatabaseConnection): Promise<void> {
      await super.commitTransaction(connection);
      await afterCommit?.();
    }
  }
  const dialect = new SqliteDialect(config);
  dialect.createDriver = () => new Driver(config);
  return { engine: "sqlite", dialect, plugins: [yielding()], beside, outageOf };
}

/**
 * Has a full write-ahead log copied into the database, in two steps. The bulk is copied while commits go on. The log
 * starts over only once nothing is left, so the next commit keeps the connection until the little since is copied too.
 */
function checkpointing(log: string, beside: Beside): () => Promise<void> {
  // The commit stands whether or not this works, and a later one tries again.
  const copy = (): Promise<unknown> =>
    beside.execute("upkeep", CompiledQuery.raw("pragma wal_checkpoint(passive)")).catch(() => {});
  let bulk: "waiting" | "copying" | "copied" = "waiting";
  return async () => {
    if (bulk === "copying") return;
    const isFull = (statSync(log, { throwIfNoEntry: false })?.size ?? 0) > LOG_BYTES;
    if (isFull && bulk === "copied") await copy();
    bulk = isFull && bulk === "waiting" ? "copying" : "waiting";
    if (bulk !== "copying") return;
    void copy().then(() => {
      bulk = "copied";
    });
  };
}

/** SQLite answers without leaving the event loop's turn. So that no run of queries holds the loop, this lets it go. */
function yielding(): KyselyPlugin {
  let sliceEnd = 0;
  return {
    transformQuery: ({ node }) => node,
    async transformResult({ result }) {
      if (performance.now() > sliceEnd) {
        await setImmediate();
        sliceEnd = performance.now() + SLICE_MS;
      }
      return result;
    },
  };
}

/**
 * Takes the file's one lock, and returns how to give it back, or undefined if it is taken. It is the write lock of an
 * empty database beside the real file, which the system lifts however the process ends.
 */
export function lockSqlite(path: string): (() => void) | undefined {
  // A symbolic link leads nowhere until the file is made.
  openFile(path).close();
  const lock = openFile(`${realpathSync(path)}-lock`);
  try {
    lock.exec("pragma journal_mode = memory; begin immediate");
    return () => lock.close();
  } catch (error) {
    lock.close();
    if (outageOf(error) === "locked") return undefined;
    throw error;
  }
}

export async function tuneSqlite(database: Database): Promise<void> {
  for (const pragma of PRAGMAS) await database.run((db) => sql.raw(`pragma ${pragma}`).execute(db));
}

/**
 * Takes deleted rows' bytes off the disk. The write-ahead log has them until it is emptied, and a page that was once
 * rearranged can have a stray copy until the whole file is written anew.
 */
export async function scrubSqlite(database: Database, maxBytes: number = MAX_REWRITTEN_BYTES): Promise<void> {
  if (database.engine !== "sqlite") return;
  const [size] = await database.runLong(
    "upkeep",
    sql<{ bytes: number }>`select page_count * page_size as bytes from pragma_page_count, pragma_page_size`,
  );
  if (size && size.bytes <= maxBytes) await database.runLong("upkeep", sql`vacuum`);
  await database.runLong("upkeep", sql`pragma wal_checkpoint(truncate)`);
}

export function requireSqliteFile(path: string): void {
  if (!existsSync(path)) throw new OperatorError(`There is no database at ${literal(path)}. Check DATABASE_URL.`);
}

function openFile(path: string): Sqlite.Database {
  mkdirSync(dirname(path), { recursive: true });
  return new Sqlite(path, { timeout: 0 });
}

function outageOf(error: unknown): Outage | undefined {
  return error instanceof Sqlite.SqliteError ? OUTAGES[error.code.split("_")[1] ?? ""] : undefined;
}
