import { say, type Text } from "./text.js";

interface Rarity {
  from: number;
  name: "ordinary" | "notable" | "rare" | "veryRare" | "legendary";
  sign: string;
}

const ORDINARY: Rarity = { from: 0, name: "ordinary", sign: "" };
const RARITIES: Rarity[] = [
  { from: 3, name: "notable", sign: "" },
  { from: 5, name: "rare", sign: "✨ " },
  { from: 8, name: "veryRare", sign: "💎 " },
  { from: 11, name: "legendary", sign: "🏆 " },
];

interface Shade {
  fill: string;
  ink: string;
}

const DARK_INK = "#14151a";
const TOP_SHADE: Shade = { fill: "#fff9c4", ink: DARK_INK };

/** A level's colour, wherever it is shown. Each is lighter than the last, so the order holds without colour vision. */
export const SHADES: Shade[] = [
  { fill: "#262833", ink: "#a5a9b8" },
  { fill: "#2c3356", ink: "#b9bed3" },
  { fill: "#35437f", ink: "#dde1f2" },
  { fill: "#2f62a6", ink: "#ffffff" },
  { fill: "#2a95ab", ink: DARK_INK },
  { fill: "#3dbb92", ink: DARK_INK },
  { fill: "#9ad551", ink: DARK_INK },
  { fill: "#fbdd2f", ink: DARK_INK },
  TOP_SHADE,
];

/** Up to "about every 17 months". Rarer ones can be typed. */
const LEVELS_OFFERED = 10;

export function shadeOf(level: number): Shade {
  return SHADES[level] ?? TOP_SHADE;
}

/** `color` is the level's shade as Discord takes it. */
export function rarityOf(level: number): Rarity & { color: number } {
  const rarity = RARITIES.findLast(({ from }) => level >= from) ?? ORDINARY;
  return { ...rarity, color: Number.parseInt(shadeOf(level).fill.slice(1), 16) };
}

/** How often a level or a higher one comes: "about monthly". */
export function frequencyOf(level: number): Text {
  return say("level.frequency", { level: String(level), years: Math.round(2 ** level / 365.25) });
}

export function oddsOf(level: number): Text {
  return say("level.odds", { days: 2 ** level });
}

/** "about monthly (level 5)" */
export function levelChoice(level: number): Text {
  return say("level.choice", { level, frequency: frequencyOf(level) });
}

/** Those to choose from, with the `current` one however rare it is. */
export function levelsOffered(current: number = 0): number[] {
  return [...new Set([...Array(LEVELS_OFFERED).keys(), current])];
}

/** "RDV2", or for a rare day "✨ **RDV7**". */
export function levelTag(level: number): string {
  const { sign } = rarityOf(level);
  return sign ? `${sign}**RDV${level}**` : `RDV${level}`;
}

/** "✨ **RDV7** is a rare day: one day in 128 reaches it, about every 4 months." */
export function levelSentence(level: number): Text {
  const { sign, name } = rarityOf(level);
  const tag = `${sign}**RDV${level}**`;
  if (level === 0) return say("level.lowest", { tag });
  return say("level.meaning", { tag, rarity: name, days: 2 ** level, frequency: frequencyOf(level) });
}

/** "about 3 posts a day", "about one post in 32 days" */
export function postRate(perDay: number): Text {
  if (perDay > 0 && perDay < 0.75) return say("rate.seldom", { days: Math.max(2, Math.round(1 / perDay)) });
  return say("rate.daily", { posts: Number(perDay.toFixed(perDay < 10 ? 1 : 0)) });
}
