import { say, type Text } from "./text.js";

interface Rarity {
  from: number;
  name: "ordinary" | "notable" | "rare" | "veryRare" | "legendary";
  sign: string;
  color: number;
}

const ORDINARY: Rarity = { from: 0, name: "ordinary", sign: "", color: 0x99aab5 };
const RARITIES: Rarity[] = [
  { from: 3, name: "notable", sign: "", color: 0x3ba55d },
  { from: 5, name: "rare", sign: "✨ ", color: 0x3e8ef7 },
  { from: 8, name: "veryRare", sign: "💎 ", color: 0xa557f0 },
  { from: 11, name: "legendary", sign: "🏆 ", color: 0xffb000 },
];

/** Up to "about every 17 months". Rarer ones can be typed. */
const LEVELS_OFFERED = 10;

export function rarityOf(level: number): Rarity {
  return RARITIES.findLast(({ from }) => level >= from) ?? ORDINARY;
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
