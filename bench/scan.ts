import { blake3 } from "@noble/hashes/blake3.js";
import { scanRdv } from "../dist/src/index.js";
import { percentile, report } from "./report.js";

const OBJECT = "THE_SIMPSONS";
const FIRST = new Date("2000-01-01");

function millionsPerSecond(days, work) {
  const rates = Array.from({ length: 7 }, () => {
    const start = performance.now();
    work(days);
    return days / (performance.now() - start) / 1000;
  });
  return percentile(rates, 0.5);
}

export function scan() {
  // The keys are made beforehand, so that the library is timed on hashing alone.
  const bytes = Buffer.from(OBJECT);
  const keys = Array.from({ length: 50_000 }, (_, day) =>
    Buffer.from(new Date(+FIRST + day * 86_400_000).toISOString().slice(0, 10).padEnd(32, "\0")),
  );
  const library = millionsPerSecond(keys.length, () => keys.map((key) => blake3(bytes, { key })[0]));
  const kernel = millionsPerSecond(2_000_000, (days) => scanRdv(OBJECT, FIRST, days));
  report("one @noble/hashes call a day", library, "million days/s");
  report("scanRdv", kernel, "million days/s");
  report("scanRdv against the library", kernel / library, "times", { atLeast: 25 });
  report(
    "scanRdv, a name of 200 letters",
    millionsPerSecond(500_000, (days) => scanRdv("X".repeat(200), FIRST, days)),
    "million days/s",
  );
}
