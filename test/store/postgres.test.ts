import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "kysely";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { copyToPostgres } from "../../src/store/database/copy.js";
import { openDatabase } from "../../src/store/database/open.js";
import { emptyDatabase, hasPostgres, otherClient, releasedDatabase, tempFolder } from "../support/databases.js";
import { hasPgBouncer, throughPgBouncer } from "../support/pgbouncer.js";
import { FIRST, World, XONOTIC } from "../support/world.js";

const TIMEOUTS = `select current_setting('lock_timeout') as lock, current_setting('statement_timeout') as statement,
  current_setting('idle_in_transaction_session_timeout') as idle`;

for (const [route, isThere, reach] of [
  ["directly", hasPostgres, async (url) => url],
  ["through PgBouncer", hasPgBouncer, throughPgBouncer],
]) {
  describe.skipIf(!isThere)(`PostgreSQL, reached ${route}`, () => {
    test("takes processes that start together, which post once and leave no lock behind", async () => {
      const url = await reach(await emptyDatabase("postgres"));
      const worlds = await Promise.all([1, 2, 3, 4].map(() => World.open("postgres", url)));
      await worlds[0].run("watch", XONOTIC);
      expect((await Promise.all(worlds.map((world) => world.goTo(FIRST)))).flat()).toHaveLength(1);
      const ours = "database = (select oid from pg_database where datname = current_database())";
      expect(await worlds[0].query(`select * from pg_locks where locktype = 'advisory' and ${ours}`)).toEqual([]);
    });

    test("gives up on a lock for a write, and changes no other client's time-outs", async () => {
      const url = await reach(await emptyDatabase("postgres"));
      const other = await otherClient(url);
      const { rows: before } = await other.query(TIMEOUTS);
      const world = await World.open("postgres", url);
      const { rows } = await world.database.transaction((db) => sql.raw(TIMEOUTS).execute(db));
      expect(rows).toEqual([{ lock: "5s", statement: "20s", idle: "20s" }]);
      expect((await other.query(TIMEOUTS)).rows).toEqual(before);

      await other.query("begin; lock table spaces");
      await expect(world.store.spaces.changeSettings("server:1", { timezone: "Asia/Tokyo" }, FIRST)).rejects.toThrow(
        "The database is locked",
      );
      await other.query("rollback");
      expect(await world.store.spaces.settings("server:1")).toMatchObject({ timezone: "UTC" });
    });

    test("is filled by migrate-to", async () => {
      const url = await reach(await emptyDatabase("postgres"));
      expect(await copyToPostgres(await releasedDatabase("sqlite", "1.0.0"), url)).toBe(5);
    });
  });
}

test.skipIf(!hasPostgres)("a migration outlasts every time-out, and other processes wait for it", async () => {
  const url = await releasedDatabase("postgres", "1.0.0");
  const other = await otherClient(url);
  for (const timeout of ["statement_timeout", "lock_timeout"]) {
    await other.query(`alter database ${other.database} set ${timeout} = '2s'`);
  }
  await other.query("begin; lock table watches");
  const urls = [url, url, hasPgBouncer ? await throughPgBouncer(url) : url];
  const opened = Promise.all(urls.map((each) => World.open("postgres", each)));
  const [worlds] = await Promise.all([opened, sleep(22_000).then(() => other.query("rollback"))]);
  for (const { store } of worlds) expect(await store.watches.inSpace("server:1")).toHaveLength(4);
});

test.each(["/hush@127.0.0.1/bot", "#hush@127.0.0.1/bot", "?hush@127.0.0.1/bot", "?a=b&hush@127.0.0.1"])(
  "a password that goes on with %s is refused before a piece of it is taken for the host",
  (rest) =>
    expect(openDatabase(`postgres://bot:a@127.0.0.1:0${rest}`)).rejects.toThrow(
      /^(?!.*hush).*written as %2F, %3F or %23/,
    ),
);

test.skipIf(!hasPgBouncer)("sslmode=require checks the certificate, and says how to trust a host's own", async () => {
  const [key, certificate] = ["key.pem", "certificate.pem"].map((name) => join(tempFolder(), name));
  const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=database -addext subjectAltName=IP:127.0.0.1";
  execFileSync("openssl", [...request.split(" "), "-keyout", key, "-out", certificate], { stdio: "ignore" });
  const tls = `client_tls_sslmode = require\nclient_tls_key_file = ${key}\nclient_tls_cert_file = ${certificate}`;
  const url = `${await throughPgBouncer(await emptyDatabase("postgres"), tls)}?sslmode=require`;
  const warn = vi.spyOn(process, "emitWarning");
  onTestFinished(() => warn.mockRestore());

  await expect(openDatabase(url)).rejects.toThrow(/self-signed certificate.*verify-full.*sslrootcert=FILE/);
  const world = await World.open("postgres", `${url}&sslrootcert=${certificate}`);
  await world.run("watch", XONOTIC);
  expect(await world.goTo(FIRST)).toHaveLength(1);
  expect(warn).not.toHaveBeenCalled();
});
