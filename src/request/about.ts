import { pageOf } from "../directory/site.js";
import { fitsId } from "../messages/ids.js";
import type { About, Offers } from "../messages/replies/objects.js";
import { isPersonal } from "../schedule/watch.js";
import { type Context, unlessAway } from "./context.js";

/**
 * What a reply tells of an object besides its days. `own` are the watches that a hint may name: by default only this
 * channel's, since a look-up's reply is public.
 */
export async function aboutObject(object: string, context: Context, own?: string[]): Promise<About> {
  const { directory, space, channelId } = context;
  const isInCatalogue = directory.entry(object) !== undefined;
  const here = own || isInCatalogue ? [] : await unlessAway(space.watches({ channelId }), []);
  const likelier = await directory.likelier(object, own ?? here.map((watch) => watch.object));
  await keepLongNames([{ object }, ...likelier], context);
  return { object, isInCatalogue, likelier, company: await directory.company(object), page: pageOf(object, context) };
}

/** Lets buttons name these objects. */
export async function keepLongNames(named: { object: string }[], { longNames, now }: Context): Promise<void> {
  for (const { object } of named) if (!fitsId(object)) await longNames.keep(object, now);
}

/** In a person's own space a watch is a reminder, so one of the two is enough. */
export function offersIn({ space, access, messageUser }: Context): Offers {
  return { remind: messageUser !== undefined, watch: access.isManager && !isPersonal(space.id) };
}
