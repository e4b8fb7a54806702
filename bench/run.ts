import { cpus } from "node:os";
import { burst } from "./burst.js";
import { eventLoop } from "./event-loop.js";
import { floods, idle, takeOver } from "./lateness.js";
import { live } from "./live.js";
import { million } from "./million.js";
import { neighbours } from "./neighbours.js";
import { pledges } from "./pledges.js";
import { recording } from "./recording.js";
import { scan } from "./scan.js";
import { suggest } from "./suggest.js";
import { dropTemplates, migration } from "./template.js";

const ON_BOTH = { migration, live, idle, floods, burst, million, pledges, neighbours };
const SETUPS = {
  sqlite: { engine: "sqlite", parts: { scan, suggest, "event-loop": eventLoop, recording, ...ON_BOTH } },
  postgres: { engine: "postgres", parts: ON_BOTH },
  "postgres-2": { engine: "postgres", processes: 2, parts: { burst, "take-over": takeOver } },
};
const PARTS = Object.assign({}, ...Object.values(SETUPS).map(({ parts }) => parts));

const words = process.argv.slice(2);
const known = Object.keys({ ...PARTS, ...SETUPS });
const unknown = words.find((word) => !known.includes(word));
if (unknown) throw new Error(`No part or set-up is called ${unknown}. There are ${known.join(", ")}.`);
const chosen = (all) => Object.keys(all).filter((name) => words.includes(name) || !words.some((word) => word in all));

function fail(error) {
  console.log("  FAILED:", error);
  process.exitCode = 1;
}
process.on("unhandledRejection", fail);

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const setup of chosen(SETUPS)) {
  if (setup !== "sqlite" && !process.env.TEST_DATABASE_URL) {
    console.log(`\nTEST_DATABASE_URL is not set, so ${setup} is skipped.`);
    continue;
  }
  for (const name of chosen(PARTS).filter((part) => part in SETUPS[setup].parts)) {
    console.log(`\n${name}, ${setup}, from ${Math.round(process.uptime())} s`);
    try {
      await PARTS[name](SETUPS[setup]);
    } catch (error) {
      fail(error);
    }
  }
}
await dropTemplates();
console.log(`\nThe run took ${(process.uptime() / 60).toFixed(1)} minutes.`);
// A part that failed may have left a server or a timer behind.
process.exit();
