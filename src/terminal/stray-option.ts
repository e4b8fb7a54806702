import { excerpt, listed } from "../formats/markup.js";
import type { Command } from "../request/command.js";
import { UserError } from "../user-error.js";

/** `-l`, `levl:5` and `levl: 5`, but not the colon in "Half-Life 2: Episode One". */
const LIKE_AN_OPTION = String.raw`[-–—]{1,2}[a-z]|[a-z-]+[:=]\S|[a-z-]+ ?[:=] ?\d+$`;

/** Refuses a name of several loose words if one looks like a mistyped option. It would make another object of it. */
export function requireNoStrayOption(words: string, command: Command, spelling: (option: string) => string): void {
  const names = Object.keys(command.options).join("|");
  const start = new RegExp(String.raw`(?<= )(?:${LIKE_AN_OPTION}|(?:${names})(?: ?[:=]| \d+$))`, "i").exec(
    words,
  )?.index;
  if (start === undefined) return;
  throw new UserError(
    `${excerpt(words.slice(start))} is no option. ${optionList(command, spelling)} ` +
      "If it is part of the name, put the whole name in quotation marks.",
  );
}

export function optionList({ name, options }: Command, spelling: (option: string) => string): string {
  const names = Object.entries(options).filter(([, { discordOnly, required }]) => !discordOnly && !required);
  const known = listed(
    names.map(([option]) => `\`${spelling(option)}\``),
    "and",
  );
  return `\`${name}\` takes ${known || "none"}.`;
}
