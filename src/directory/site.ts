import { dateText, dayOf } from "../core/day.js";
import type { RankedTime } from "../core/times.js";
import { NOBODY, type Turnout } from "../schedule/crowd.js";
import { type Meetup, periodOf } from "../schedule/meetups.js";
import type { Watch } from "../schedule/watch.js";
import type { Company } from "../store/tables/counts.js";
import { createWorkers, type Workers } from "../workers/workers.js";
import { Directory, type DirectoryParts, type Gathering } from "./directory.js";

/** Of a link button's address, in Discord. */
const MAX_ADDRESS_LENGTH = 512;

/** What this bot is beyond any one space. */
export interface Site {
  directory: Directory;
  workers: Workers;
  /** Where its pages are, if they can be reached from outside. */
  publicUrl: string | undefined;
  /** Where to report a problem. */
  contact: string | undefined;
}

/** The address of an object's page, if it has one that a message can link to. With a meetup, the page leads with it. */
export function pageOf(object: string, { directory, publicUrl }: Site, meetup?: RankedTime): string | undefined {
  if (!publicUrl || !directory.hasPage(object)) return undefined;
  const query = meetup ? `?date=${dateText(dayOf(meetup.at))}&rank=${meetup.rank}` : "";
  const address = `${publicUrl}/o/${encodeURIComponent(object)}${query}`;
  return address.length <= MAX_ADDRESS_LENGTH ? address : undefined;
}

/** Who else comes to a meetup. */
export interface Others {
  /** The watchers whose level the day reaches. */
  company: Company;
  turnout: Turnout;
  rival: Gathering | undefined;
  page: string | undefined;
}

export async function othersAt(meetup: Meetup, { spaceId }: Pick<Watch, "spaceId">, site: Site): Promise<Others> {
  const { directory } = site;
  const [company, ofDay] = await Promise.all([
    directory.company(meetup.object, meetup.level),
    directory.gatheringsOf(meetup.object, periodOf(dayOf(meetup.at)), { spaceId }),
  ]);
  const turnout = ofDay.find(({ at }) => at === meetup.at)?.turnout ?? NOBODY;
  return { company, turnout, rival: directory.rivalAmong(ofDay, turnout), page: pageOf(meetup.object, site, meetup) };
}

export function createSite(parts: Omit<DirectoryParts, "workers"> & Pick<Site, "publicUrl" | "contact">): Site {
  const workers = createWorkers();
  return {
    directory: new Directory({ ...parts, workers }),
    workers,
    publicUrl: parts.publicUrl,
    contact: parts.contact,
  };
}
