import { readLevel } from "../formats/values.js";
import { LIMITS } from "../limits.js";
import { frequencyOf } from "../messages/levels.js";
import { integer, type Option, type Suggestion } from "./options.js";

export function levelOption(description: string): Option<number | undefined> {
  return {
    ...integer(description, LIMITS.level, suggestLevels),
    read: (raw) => (typeof raw === "string" ? readLevel(raw) : undefined),
  };
}

function suggestLevels(typed: string): Suggestion[] {
  const all = Array.from({ length: LIMITS.level.max + 1 }, (_, level) => ({
    label: `${level}: ${frequencyOf(level)}`,
    value: level,
  }));
  const text = typed.trim().toLowerCase();
  return all.filter(({ label }) => (/^\d/.test(text) ? label.startsWith(text) : label.includes(text)));
}
