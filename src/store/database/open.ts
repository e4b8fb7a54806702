import { OperatorError } from "../../errors/operator-error.js";
import { reasonOf, UserError } from "../../errors/user-error.js";
import { literal } from "../../wording/markup.js";
import { isPostgresUrl } from "./address.js";
import { Database, OutageError } from "./database.js";
import { migrate, pendingMigrations } from "./migrate.js";
import { postgresConnector } from "./postgres.js";
import { lockSqlite, scrubSqlite, sqliteConnector, tuneSqlite } from "./sqlite.js";

const HOW_TO_TRUST =
  "sslmode=require checks the server's certificate and its name, as verify-full does. " +
  "For a host's own certificate, add `&sslrootcert=FILE` to the URL.";

/** Opens a SQLite file or a PostgreSQL database, and brings its schema up to date. */
export async function openDatabase(url: string, onUpgrade?: () => void): Promise<Database> {
  let database: Database | undefined;
  try {
    const connector = isPostgresUrl(url) ? postgresConnector(url) : sqliteConnector(url);
    database = new Database(connector);
    const pending = await database.run((db) => pendingMigrations(db, connector.engine));
    if (database.engine === "sqlite") await tuneSqlite(database);
    if (pending[0]?.[0] === "0001-initial") await migrate(database);
    else if (pending.length > 0) await upgrade(database, url, onUpgrade);
    return database;
  } catch (error) {
    await database?.close();
    throw explained(error, url);
  }
}

/** An older bot that is running on the file would stop posting. */
async function upgrade(database: Database, url: string, onUpgrade: (() => void) | undefined): Promise<void> {
  const unlock = database.engine === "sqlite" ? lockSqlite(url) : () => {};
  if (!unlock) {
    throw new OperatorError(
      `The database ${literal(url)} needs an upgrade, but another randevu-bot is using it. Stop that one first.`,
    );
  }
  try {
    onUpgrade?.();
    await migrate(database);
    // Earlier releases left what they deleted in the file.
    await scrubSqlite(database, Number.POSITIVE_INFINITY);
  } finally {
    unlock();
  }
}

/** Keeps other bots off a SQLite file until this process ends. Each would answer every press, undoing the other. */
export function claimDatabase(url: string): void {
  if (isPostgresUrl(url) || url === ":memory:") return;
  try {
    const unlock = lockSqlite(url);
    // This also keeps the lock from the garbage collector.
    if (unlock) return void process.once("exit", unlock);
  } catch (error) {
    throw explained(error, url);
  }
  throw new OperatorError(
    `Another randevu-bot serve is already running on the database ${literal(url)}, and two would cancel each ` +
      "other's answers. Stop that one first. Several processes need PostgreSQL.",
  );
}

function explained(error: unknown, url: string): UserError {
  if (error instanceof UserError) return error;
  const cause = error instanceof OutageError ? error.cause : error;
  const reason = reasonOf(cause instanceof AggregateError ? cause.errors[0] : cause);
  if (!isPostgresUrl(url))
    return new OperatorError(`Can't open the database ${literal(url)}: ${reason}. Check DATABASE_URL.`);
  // The URL is not shown, since it holds the password.
  const cure = /certificate/.test(reason) ? HOW_TO_TRUST : "Check its URL.";
  return new OperatorError(`Can't open the PostgreSQL database: ${reason}. ${cure}`);
}
