import { Option as Flag, type Command as Program } from "commander";
import { isBooleanWord } from "../formats/values.js";
import type { Catalog, Command } from "../request/command.js";
import type { Store } from "../store/store.js";
import { type Call, positionalOf, runLocally } from "./local-space.js";
import { render, screenOf } from "./render.js";

/** Makes a slash command a subcommand of the executable. */
export function addOneShot(program: Program, command: Command, run: (call: Call) => Promise<void>): void {
  const subcommand = program.command(command.name).description(command.description);
  const positional = positionalOf(command);
  const flags = new Map<string, Flag>();
  for (const [name, { type, description, choices, discordOnly }] of Object.entries(command.options)) {
    if (name === positional) subcommand.argument(`[${name}...]`, description);
    const value =
      type === "boolean" ? "[true|false]" : `<${choices?.join("|") ?? (type === "integer" ? "n" : "text")}>`;
    const flag = new Flag(`--${name} ${value}`, description).hideHelp(discordOnly === true || name === positional);
    flags.set(name, flag);
    subcommand.addOption(flag);
  }
  if (positional) subcommand.usage(`<${positional}> [options]`);

  subcommand.action(() => {
    const words = [...subcommand.args];
    const values: Call["values"] = {};
    for (const [name, flag] of flags) {
      const given: string | true | undefined = subcommand.getOptionValue(flag.attributeName());
      // In `rdv --exact foo` the word after the switch is the object.
      const swallowed =
        positional &&
        flag.optional &&
        typeof given === "string" &&
        subcommand.args.length === 0 &&
        !isBooleanWord(given);
      if (swallowed) words.push(given);
      values[name] = swallowed || given === true ? "true" : given;
    }
    if (positional && words.length > 0) values[positional] = words.join(" ");
    return run({ command, values });
  });
}

/** A file goes to standard output, and the words that come with it to standard error. */
export async function runOneShot(call: Call, catalog: Catalog, store: Store): Promise<void> {
  for await (const message of runLocally(call, catalog, store)) {
    const stream = message.file ? process.stderr : process.stdout;
    stream.write(`${render(message, screenOf(stream))}\n`);
    if (message.file) process.stdout.write(message.file.content);
  }
}
