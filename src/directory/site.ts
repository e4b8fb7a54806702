import type { Meetup } from "../schedule/meetups.js";
import type { Watch } from "../schedule/watch.js";
import type { Workers } from "../workers/workers.js";
import type { Company, Directory } from "./directory.js";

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

/** The address of an object's page, if it has one that a message can link to. */
export function pageOf(object: string, { directory, publicUrl }: Site): string | undefined {
  if (!publicUrl || !directory.hasPage(object)) return undefined;
  const address = `${publicUrl}/o/${encodeURIComponent(object)}`;
  return address.length <= MAX_ADDRESS_LENGTH ? address : undefined;
}

/** Who else comes to a meetup. */
export interface Others {
  /** Those whose level the day reaches. */
  company: Company;
  /** How many are in for it in other places. */
  elsewhere: number;
  page: string | undefined;
}

export async function othersAt(watch: Watch, { at, level }: Meetup, site: Site): Promise<Others> {
  const { directory } = site;
  const [company, elsewhere] = await Promise.all([
    directory.company(watch.object, level),
    directory.inElsewhere(watch, at),
  ]);
  return { company, elsewhere, page: pageOf(watch.object, site) };
}
