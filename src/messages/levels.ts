import { grouped } from "../formats/markup.js";

interface Rarity {
  from: number;
  name: string;
  sign: string;
  color: number;
}

const ORDINARY: Rarity = { from: 0, name: "an ordinary day", sign: "", color: 0x99aab5 };
const RARITIES: Rarity[] = [
  { from: 3, name: "a notable day", sign: "", color: 0x3ba55d },
  { from: 5, name: "a rare day", sign: "✨ ", color: 0x3e8ef7 },
  { from: 8, name: "a very rare day", sign: "💎 ", color: 0xa557f0 },
  { from: 11, name: "a legendary day", sign: "🏆 ", color: 0xffb000 },
];

const FREQUENCIES = [
  "every day",
  "about every other day",
  "about twice a week",
  "about weekly",
  "about twice a month",
  "about monthly",
  "about every 2 months",
  "about every 4 months",
  "about every 8 months",
  "about every 17 months",
];

export function rarityOf(level: number): Rarity {
  return RARITIES.findLast(({ from }) => level >= from) ?? ORDINARY;
}

/** How often a level or a higher one comes: "about monthly". */
export function frequencyOf(level: number): string {
  return FREQUENCIES[level] ?? `about every ${grouped(Math.round(2 ** level / 365.25))} years`;
}

export function oddsOf(level: number): string {
  return level === 0 ? "every day" : `one day in ${grouped(2 ** level)}`;
}

/** "RDV2", or for a rare day "✨ **RDV7**". */
export function levelTag(level: number): string {
  const { sign } = rarityOf(level);
  return sign ? `${sign}**RDV${level}**` : `RDV${level}`;
}

/** "✨ **RDV7** is a rare day: one day in 128 reaches it, about every 4 months." */
export function levelSentence(level: number): string {
  const { sign, name } = rarityOf(level);
  const odds = level === 0 ? "every day reaches it" : `${oddsOf(level)} reaches it, ${frequencyOf(level)}`;
  return `${sign}**RDV${level}** is ${name}: ${odds}.`;
}

/** "about 3 posts a day", "about one post in 32 days" */
export function postRate(perDay: number): string {
  if (perDay === 0) return "no posts";
  if (perDay < 0.75) return `about one post in ${grouped(Math.max(2, Math.round(1 / perDay)))} days`;
  const rounded = perDay < 10 ? Number(perDay.toFixed(1)) : grouped(Math.round(perDay));
  return rounded === 1 ? "about one post a day" : `about ${rounded} posts a day`;
}
