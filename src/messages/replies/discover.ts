import type { Discovery } from "../../directory/directory.js";
import { levelTag, rarityOf } from "../../wording/levels.js";
import { literal, shorten, timestamp } from "../../wording/markup.js";
import { dotted, joined, paragraphs, say, type Text } from "../../wording/text.js";
import { serverCount } from "../company.js";
import { ID, type Id, tokenOf } from "../ids.js";
import type { Button, Menu, Message } from "../message.js";
import type { Offers } from "./objects.js";

/** Twenty names have to fit into one message. */
const NAME_LENGTH = 80;

export interface Discoveries {
  rare: Discovery[];
  shared: Discovery[];
}

export function discoverButton(): Button {
  return { label: say("button.discover"), id: ID.discover.of({}) };
}

export function discoverReport({ rare, shared }: Discoveries, days: number, offers: Offers): Message {
  const objects = [...new Set([...rare, ...shared].map(({ object }) => object))];
  const menu = (label: Text, id: Id<{ token: string }>): Menu => ({
    label,
    choices: objects.map((object) => ({ label: object, id: id.of({ token: tokenOf(object) }) })),
  });
  return {
    headline: say("discover.headline", { days }),
    body: paragraphs(
      joined(...rare.map(line)),
      shared.length > 0 && joined(say("discover.shared"), ...shared.map(line)),
      say("discover.explanation"),
    ),
    color: rarityOf(rare[0]?.level ?? 0).color,
    menus: [
      ...(offers.remind ? [menu(say("button.remind"), ID.offerReminder)] : []),
      ...(offers.watch ? [menu(say("button.watch"), ID.offerWatch)] : []),
    ],
  };
}

function line({ object, level, at, servers }: Discovery): Text {
  const name = literal(shorten(object, NAME_LENGTH));
  return dotted(levelTag(level), name, timestamp(at, "F"), serverCount({ servers }));
}
