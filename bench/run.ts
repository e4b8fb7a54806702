import { cpus } from "node:os";
import { burst } from "./burst.js";
import { eventLoop } from "./event-loop.js";
import { lateness } from "./lateness.js";
import { million } from "./million.js";
import { scan } from "./scan.js";

const BENCHMARKS = { scan, "event-loop": eventLoop, lateness, burst, million };

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) throw new Error(`No benchmark ${unknown}. There are ${Object.keys(BENCHMARKS).join(", ")}.`);

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of names) {
  console.log(`\n${name}`);
  await BENCHMARKS[name]();
}
