import { monitorEventLoopDelay } from "node:perf_hooks";
import { CATALOGUE } from "../dist/src/catalogue/catalogue.js";
import { NameFinder } from "../dist/src/catalogue/name-finder.js";
import { catalogueIndex } from "../dist/src/catalogue/titles.js";
import { percentile, report } from "./report.js";

const WORDS = [...CATALOGUE.keys()].flatMap((object) => object.split("_"));
const word = (seed) => WORDS[(seed * 7919) % WORDS.length];
/** Made of the catalogue's words, so that they compete with it and with each other. */
const titles = (count, from) =>
  Array.from({ length: count }, (_, index) => {
    const seed = from + index;
    return [word(seed), word(seed * 31 + (seed >> 8)), ...(seed % 3 ? [word(seed * 17)] : [])].join("_");
  });
/** The worst case for an index: every name begins like every other. */
const numbered = (count, from) => Array.from({ length: count }, (_, index) => `GAME_${from + index}`);

const swapped = (text) => text.replace(/(?<=^.{3})(.)(.)/, "$2$1");
/** What Discord sends while somebody types each name, with a typo in every other. */
const keystrokes = (names) =>
  names
    .map((name, index) => (index % 2 ? swapped(name) : name).replaceAll("_", " ").toLowerCase())
    .flatMap((text) => Array.from({ length: text.length + 1 }, (_, length) => text.slice(0, length)));

async function milliseconds(inputs, work) {
  const times = [];
  for (const input of inputs) {
    const start = performance.now();
    await work(input);
    times.push(performance.now() - start);
  }
  return times;
}

const shares = (names) => new Map(names.map((object) => [object, 5]));

export async function suggest() {
  report("indexing the catalogue, once at the start", (await milliseconds([0], catalogueIndex))[0], "ms");
  for (const [kind, namesOf] of Object.entries({ titles, numbered })) {
    const own = namesOf(1000, 0);
    const shared = shares(namesOf(5000, 500));
    const finder = new NameFinder(() => false);
    const typed = keystrokes([...own, ...CATALOGUE.keys()].filter((_, index) => index % 10 === 0));
    const ask = (text) => finder.suggest(text, own, shared);

    await milliseconds(typed.slice(0, 500), ask);
    const times = await milliseconds(typed, ask);
    report(`1,000 watches, ${kind}: median`, percentile(times, 0.5), "ms");
    report(`p99 of ${times.length.toLocaleString("en")} keystrokes`, percentile(times, 0.99), "ms", { under: 10 });
    const changed = await milliseconds(own.slice(0, 50), (name) => finder.suggest("x", [...own, `${name}_2`], shared));
    report("the first keystroke after the watches changed", percentile(changed, 0.5), "ms");
    const delay = monitorEventLoopDelay({ resolution: 1 });
    delay.enable();
    const recounted = await milliseconds([1, 2, 3, 4, 5], () => finder.suggest("x", own, new Map(shared)));
    report("and after the 5,000 shared names changed", percentile(recounted, 0.5), "ms");
    const hints = await milliseconds(namesOf(1000, 9000), (name) => finder.likelier(name, own, shared));
    report(
      "hints for an import of 1,000 names",
      hints.reduce((sum, time) => sum + time),
      "ms",
    );
    delay.disable();
    report("the event loop's longest wait during those two", delay.max / 1e6, "ms", { under: 50 });
  }
}
