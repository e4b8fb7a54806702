import { pageOf } from "../directory/site.js";
import type { About, Asker } from "../messages/replies/objects.js";
import { DEFAULT_SETTINGS } from "../schedule/settings.js";
import { isPersonal } from "../schedule/watch.js";
import { knownZone } from "../time/zones.js";
import { type Context, settingsUnlessAway, unlessAway } from "./context.js";

/**
 * What a reply tells of an object besides its days. `own` are the watches that a hint may name: by default only this
 * channel's, since a look-up's reply is public.
 */
export async function aboutObject(object: string, context: Context, own?: string[]): Promise<About> {
  const { directory, space, channelId } = context;
  const isInCatalogue = directory.entry(object) !== undefined;
  const here = own || isInCatalogue ? [] : await unlessAway(space.watches({ channelId }), []);
  const likelier = await directory.likelier(object, own ?? here.map((watch) => watch.object));
  await context.longNames.keepFor([{ object }, ...likelier], context.now);
  return { object, isInCatalogue, likelier, company: await directory.company(object), page: pageOf(object, context) };
}

/** A person's own hours go before the space's. */
export async function askerOf(context: Context): Promise<Asker> {
  const { space, own, access, messageUser, now } = context;
  const [theirs, here] = await Promise.all([settingsUnlessAway(own), settingsUnlessAway(space)]);
  const settings = theirs.hours || (!here.hours && theirs.timezone !== DEFAULT_SETTINGS.timezone) ? theirs : here;
  // In a person's own space a watch is a reminder, so one of the two is enough.
  const offers = { remind: messageUser !== undefined, watch: access.isManager && !isPersonal(space.id) };
  return { settings: knownZone(settings.timezone) ? settings : DEFAULT_SETTINGS, offers, now };
}
