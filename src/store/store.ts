import type { Moment } from "../core/day.js";
import { Attendees } from "./attendees.js";
import type { Database } from "./database.js";
import { Events } from "./events.js";
import { FeedLinks } from "./feed-links.js";
import { LongNames } from "./long-names.js";
import { openDatabase } from "./open.js";
import { Outcomes } from "./outcomes.js";
import { pruneStep } from "./prune.js";
import { Queue } from "./queue.js";
import { Recorder } from "./recorder.js";
import type { Outlet } from "./schema.js";
import { Spaces } from "./spaces.js";
import { Watches } from "./watches.js";

/** All that the rest of the program knows of the database. */
export class Store {
  readonly spaces: Spaces;
  readonly watches: Watches;
  readonly recorder: Recorder;
  readonly queue: Queue;
  readonly outcomes: Outcomes;
  readonly attendees: Attendees;
  readonly events: Events;
  readonly longNames: LongNames;
  readonly feedLinks: FeedLinks;

  static async open(url: string, outlet: Outlet): Promise<Store> {
    return new Store(await openDatabase(url), outlet);
  }

  constructor(
    private readonly database: Database,
    outlet: Outlet,
  ) {
    this.spaces = new Spaces(database);
    this.watches = new Watches(database);
    this.recorder = new Recorder(database, outlet);
    this.queue = new Queue(database, outlet);
    this.outcomes = new Outcomes(database);
    this.attendees = new Attendees(database);
    this.events = new Events(database);
    this.longNames = new LongNames(database);
    this.feedLinks = new FeedLinks(database);
  }

  pruneStep(now: Moment): Promise<boolean> {
    return pruneStep(this.database, now);
  }

  /** Throws unless the database would take a write. It changes nothing. */
  async check(): Promise<void> {
    await this.database.transaction((db) => db.deleteFrom("secrets").where("name", "=", "").execute());
  }

  close(): Promise<void> {
    return this.database.close();
  }
}
