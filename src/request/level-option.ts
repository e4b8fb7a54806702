import { readLevel } from "../input/values.js";
import { LIMITS } from "../schedule/limits.js";
import { frequencyOf } from "../wording/levels.js";
import { type Text, word } from "../wording/text.js";
import type { Context } from "./context.js";
import { integer, type Option, type Suggestion } from "./options.js";

export function levelOption(description: Text): Option<number | undefined> {
  return {
    ...integer(description, LIMITS.level, suggestLevels),
    read: (raw) => (typeof raw === "string" ? readLevel(raw) : undefined),
  };
}

function suggestLevels(typed: string, { language }: Context): Suggestion[] {
  const all = Array.from({ length: LIMITS.level.max + 1 }, (_, value) => ({ value, remark: frequencyOf(value) }));
  const text = typed.trim().toLowerCase();
  return all.filter(({ value, remark }) =>
    /^\d/.test(text) ? String(value).startsWith(text) : word(remark, language).toLowerCase().includes(text),
  );
}
