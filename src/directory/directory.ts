import { setTimeout as sleep } from "node:timers/promises";
import { LRUCache } from "lru-cache";
import type { Logger } from "pino";
import { CATALOGUE, type CatalogueEntry } from "../catalogue/catalogue.js";
import { NameIndex } from "../catalogue/name-index.js";
import { bestDay, isAhead, type RareDay } from "../catalogue/rare-days.js";
import { likelierThan, type Scope, suggestions } from "../catalogue/suggestions.js";
import { dayOf, MINUTE, type Moment, SECOND } from "../core/day.js";
import { conventionalName } from "../core/object-name.js";
import { Cache } from "../runtime/cache.js";
import { LIMITS } from "../schedule/limits.js";
import type { SpaceId, Watch } from "../schedule/watch.js";
import type { Company, Counts } from "../store/tables/counts.js";
import type { Workers } from "../workers/workers.js";

export type { CatalogueEntry, Company };

/** With fewer, a name outside the catalogue may be one group's private joke. */
const SERVERS_TO_LIST = 5;
/** Suggestions know so many of the most shared objects. */
const MAX_SHARED = 5000;
const MAX_SUGGESTIONS = 25;
const MAX_HINTS = 3;
const MAX_DISCOVERIES = 10;
/** So soon at the latest a space that stops sharing is no longer counted. */
const MAX_AGE = 5 * MINUTE;
const PATIENCE_MS = 200;

/** A name that typed text may mean. */
export interface Likely extends Partial<CatalogueEntry> {
  object: string;
  /** How many servers share it, or 0 where that is too few to show. */
  servers: number;
  isWatched: boolean;
}

export interface Discovery extends RareDay {
  title?: string;
  servers: number;
}

export interface DirectoryParts {
  counts: Counts;
  hidden: readonly string[];
  clock: () => Moment;
  log: Logger;
  workers: Workers;
  /** How long a message waits for a count. */
  patienceMs?: number;
}

/** The listed objects that servers share, the most shared first. */
interface Shared {
  servers: Map<string, number>;
  index: NameIndex;
}

/** The objects that everybody may know of, and how many watch them. No count ever fails, or takes long. */
export class Directory {
  private readonly hidden: Set<string>;
  private readonly watchers: Cache<(level?: number) => Company>;
  private readonly attendees: Cache<(here: SpaceId) => number>;
  private readonly mostShared: Cache<Shared>;
  /** By a count that is under way, so that only its first callers wait for a slow one. */
  private readonly waits = new WeakMap<Promise<unknown>, Promise<unknown>>();
  private isFailing = false;
  private catalogueIndex: Promise<NameIndex> | undefined;
  private readonly ownIndexes = new LRUCache<string, Promise<NameIndex>>({
    max: 500,
    maxSize: 250_000,
    sizeCalculation: (_, names) => names.length + 1,
    memoMethod: (names) => NameIndex.of(JSON.parse(names)),
  });
  private readonly rareDays = new Cache<RareDay[]>({ max: 2 });

  constructor(private readonly parts: DirectoryParts) {
    this.hidden = new Set(parts.hidden);
    const expiry = { clock: parts.clock, maxStale: MAX_AGE };
    this.watchers = new Cache({ max: 2000, expiry: { ...expiry, ttl: MINUTE } });
    this.attendees = new Cache({ max: 2000, expiry: { ...expiry, ttl: 10 * SECOND } });
    this.mostShared = new Cache({ max: 1, expiry: { ...expiry, ttl: 4 * MINUTE } });
  }

  entry(object: string): CatalogueEntry | undefined {
    return CATALOGUE.get(object);
  }

  isHidden(object: string): boolean {
    return this.hidden.size > 0 && (this.hidden.has(object) || this.hidden.has(conventionalName(object)));
  }

  hasPage(object: string): boolean {
    return conventionalName(object) === object && !this.isHidden(object);
  }

  /** Whether it may be listed, suggested and indexed. */
  async isListed(object: string): Promise<boolean> {
    if (this.isHidden(object)) return false;
    return CATALOGUE.has(object) || (await this.company(object)).servers >= SERVERS_TO_LIST;
  }

  /** The likely names for typed text, best first and at most 25. The text's own name is among them, unless hidden. */
  async suggest(typed: string, own: readonly string[]): Promise<Likely[]> {
    const scope = await this.scopeOf(own);
    const name = conventionalName(typed.slice(0, LIMITS.objectLength));
    if (name === "") {
      const known = new Set([...own, ...((await this.shared())?.servers.keys() ?? [])]);
      return this.described(
        [...known].filter((object) => object.includes(typed.trim())),
        scope,
        MAX_SUGGESTIONS,
      );
    }
    const best = this.described(suggestions(name, scope), scope, MAX_SUGGESTIONS);
    if (best.some(({ object }) => object === name)) return best;
    return [...best.slice(0, MAX_SUGGESTIONS - 1), ...this.described([name], scope, 1)];
  }

  /** Up to three other names that whoever chose this one may have meant. */
  async likelier(object: string, own: readonly string[]): Promise<Likely[]> {
    if (CATALOGUE.has(object)) return [];
    const scope = await this.scopeOf(own);
    return this.described(likelierThan(object, scope), scope, MAX_HINTS);
  }

  /** Who watches it; with a level, only those whom such a day reaches. */
  async company(object: string, level?: number): Promise<Company> {
    const atLevel = await this.count(this.watchers, object, () => this.parts.counts.watchers(object));
    return atLevel?.(level) ?? { servers: 0, people: 0 };
  }

  /** How many are in for that moment in other spaces. */
  async inElsewhere({ object, spaceId }: Watch, at: Moment): Promise<number> {
    const seenFrom = await this.count(this.attendees, `${at} ${object}`, () => this.parts.counts.attendees(object, at));
    return seenFrom?.(spaceId) ?? 0;
  }

  /** The rarest days ahead, and the objects that most servers share, each on its best day: up to ten of each. */
  async discover(days: number): Promise<{ rare: Discovery[]; shared: Discovery[] }> {
    const now = this.parts.clock();
    // Two scans a day serve all spans, and the usual ones don't wait for a whole year's.
    const [today, span] = [dayOf(now), days > LIMITS.cheap.days ? LIMITS.upcomingDays.max : LIMITS.cheap.days];
    const scan = this.rareDays.get(`${today} ${span}`, () =>
      this.parts.workers.run("rare days", "rareDaysFrom", today, span),
    );
    const [rare, shared] = await Promise.all([scan, this.shared()]);
    const ahead = rare.filter(({ object, at }) => isAhead(at, now, days) && !this.hidden.has(object));
    const [...mostShared] = shared?.servers.keys() ?? [];
    const described = (day: RareDay): Discovery => ({
      ...day,
      title: CATALOGUE.get(day.object)?.title,
      servers: shared?.servers.get(day.object) ?? 0,
    });
    return {
      rare: ahead.slice(0, MAX_DISCOVERIES).map(described),
      shared: mostShared.slice(0, MAX_DISCOVERIES).map((object) => described(bestDay(object, now, days))),
    };
  }

  private shared(): Promise<Shared | undefined> {
    return this.count(this.mostShared, "", async () => {
      const listed = (await this.parts.counts.mostShared(MAX_SHARED)).filter(
        ({ object, servers }) => !this.isHidden(object) && (CATALOGUE.has(object) || servers >= SERVERS_TO_LIST),
      );
      const servers = new Map(listed.map(({ object, servers }) => [object, servers]));
      return { servers, index: await NameIndex.of([...servers.keys()].filter((object) => !CATALOGUE.has(object))) };
    });
  }

  /** Undefined if it can't be had in a moment. */
  private async count<T>(cache: Cache<T>, key: string, load: () => Promise<T>): Promise<T | undefined> {
    const { log, patienceMs = PATIENCE_MS } = this.parts;
    const counting = cache.get(key, async () => {
      const value = await load().catch((error: unknown) => {
        if (!this.isFailing) log.warn({ err: error }, "Counting failed, so counts are left out for now");
        this.isFailing = true;
        throw error;
      });
      this.isFailing = false;
      return value;
    });
    const wait = this.waits.get(counting) ?? sleep(patienceMs, undefined, { ref: false });
    this.waits.set(counting, wait);
    return Promise.race([counting, wait.then(() => undefined)]).catch(() => undefined);
  }

  private async scopeOf(own: readonly string[]): Promise<Scope> {
    this.catalogueIndex ??= NameIndex.of(CATALOGUE.keys());
    const [shared, ...indexes] = await Promise.all([
      this.shared(),
      this.catalogueIndex,
      this.ownIndexes.memo(JSON.stringify(own)),
    ]);
    return {
      indexes: shared ? [...indexes, shared.index] : indexes,
      watched: new Set(own),
      serversOf: (object) => shared?.servers.get(object) ?? 0,
    };
  }

  private described(objects: string[], { watched, serversOf }: Scope, limit: number): Likely[] {
    return objects
      .slice(0, limit + this.hidden.size)
      .filter((object) => !this.isHidden(object))
      .slice(0, limit)
      .map((object) => ({
        ...CATALOGUE.get(object),
        object,
        servers: serversOf(object),
        isWatched: watched.has(object),
      }));
  }
}
