import type { Company, Likely } from "../directory/directory.js";
import { literal } from "../wording/markup.js";
import { listed, say, type Text } from "../wording/text.js";
import type { Message } from "./message.js";

export function companyLine({ servers, people }: Company): Text | undefined {
  if (servers > 0 && people > 0) return say("company.both", { servers, people });
  if (servers > 0) return say("company.servers", { servers });
  return people > 0 ? say("company.people", { people }) : undefined;
}

export function serverCount({ servers }: { servers: number }): Text | false {
  return servers > 0 && say("company.count", { servers });
}

export function pageLink(url: string | undefined): Message["link"] {
  return url === undefined ? undefined : { label: say("button.page"), url };
}

export function spellingHint(likelier: Likely[]): Text | undefined {
  const names = likelier.map(({ object, servers }) =>
    servers > 0 ? say("spelling.counted", { object: literal(object), servers }) : literal(object),
  );
  return names.length === 0 ? undefined : say("spelling.hint", { names: listed(names, "or") });
}
