import { excerpt, listed } from "../formats/markup.js";
import type { Command } from "../request/command.js";
import { UserError } from "../user-error.js";
import { type Call, positionalOf } from "./local-space.js";

/** A quoted stretch, to be passed over, or the start of an option: `--level`, `--level=` or `level:`. */
const MARKER = /"[^"]*"|(?<=^|\s)(?:--([a-z][a-z-]*)(?:=|(?=\s|$))|([a-z][a-z-]*):)/g;

/**
 * Reads a line as typed in Discord, `/watch No Man's Sky level:5`, or as in a shell, `watch "No Man's Sky" --level 5`.
 * A value runs up to the next option, so it needs quotes only if it looks like one.
 */
export function readLine(line: string, commands: readonly Command[]): Call {
  const [, name = "", rest = ""] = /^\/?(\S*)(.*)$/s.exec(line.trim()) ?? [];
  const command = commands.find((candidate) => candidate.name === name.toLowerCase());
  if (!command)
    throw new UserError(`There is no command ${excerpt(name)}. \`/help\` lists them, and \`/quit\` leaves.`);

  const markers = [...rest.matchAll(MARKER)].flatMap(({ 0: text, 1: dashed, 2: colon, index }) => {
    const option = dashed ?? colon;
    if (option === undefined) return [];
    if (Object.hasOwn(command.options, option)) return [{ option, start: index, end: index + text.length }];
    // "half-life 2: episode one" and "http://…" are no options, but "levl:5" must not become part of a name.
    if (
      dashed ||
      (/^[\w"]/.test(rest.slice(index + text.length)) && !/\snote[: =]|--note/.test(rest.slice(0, index)))
    ) {
      throw unknownOption(command, option);
    }
    return [];
  });

  const values: Call["values"] = {};
  const leading = rest.slice(0, markers[0]?.start).trim();
  if (leading !== "") {
    const positional = positionalOf(command);
    if (!positional) throw unknownOption(command, leading);
    values[positional] = unquoted(leading);
  }
  for (const [index, { option, end }] of markers.entries()) {
    if (option in values)
      throw new UserError(
        `\`${option}\` is given twice. Put quotation marks around a value that looks like an option.`,
      );
    const text = rest.slice(end, markers[index + 1]?.start).trim();
    values[option] = text === "" && command.options[option]?.type === "boolean" ? "true" : unquoted(text);
  }
  return { command, values };
}

export function usageOf(command: Command): string {
  const positional = positionalOf(command);
  const options = Object.entries(command.options).filter(([, option]) => !option.discordOnly);
  const lines = options.map(
    ([name, { description }]) => `\`${name === positional ? name.toUpperCase() : `${name}:`}\` ${description}`,
  );
  return [`\`/${command.name}\` ${command.description}`, ...lines].join("\n");
}

function unknownOption({ name, options }: Command, given: string): UserError {
  const names = Object.keys(options).filter((option) => !options[option]?.discordOnly);
  const known =
    names.length === 0
      ? "It takes none."
      : `It takes ${listed(
          names.map((option) => `\`${option}:\``),
          "and",
        )}`;
  return new UserError(`\`/${name}\` has no option ${excerpt(given)}. ${known}`);
}

function unquoted(text: string): string {
  return /^"([^"]*)"$|^'([^']*)'$|^“(.*)”$/.exec(text)?.slice(1).join("") ?? text;
}
