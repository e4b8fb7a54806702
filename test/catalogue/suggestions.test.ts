import { pino } from "pino";
import { expect, test } from "vitest";
import { CATALOGUE } from "../../src/catalogue/catalogue.js";
import { Directory } from "../../src/directory/directory.js";
import { toObjectName } from "../../src/index.js";
import { seededRandom } from "../support/oracle.js";

function directoryOf(shared = {}, hidden = []) {
  const counts = { mostShared: async () => Object.entries(shared).map(([object, servers]) => ({ object, servers })) };
  return new Directory({ counts, hidden, clock: () => 0, log: pino({ level: "silent" }) });
}

const plain = directoryOf();
const objects = (likely) => likely.map(({ object }) => object);
const suggested = async (typed, own = [], directory = plain) => objects(await directory.suggest(typed, own));
const hinted = async (typed, own = [], directory = plain) =>
  objects(await directory.likelier(toObjectName(typed), own));

test.each([
  ["THE_MATRIX_1999", ["the matrix", "Matrix, The", "teh matrix 1999", "matrix", "thematrx", "Matrix, The (1999)"]],
  ["THE_MATRIX_1999", ["the matirx", "hte matrix", "thematrix1999", "The Matrix (1998)"]],
  ["XONOTIC", ["xonot", "xonotik", "xnotoic", "xonnotic", "Xonotic HD"]],
  ["MINECRAFT", ["mine craft", "mincraf", "Minecraft: Java Edition"]],
  ["HALF_LIFE", ["halflife", "half lige"]],
  ["BEAUTY_AND_THE_BEAST_1991", ["Beauty & the Beast"]],
  ["COMMAND_CONQUER_RENEGADE", ["Command and Conquer: Renegade", "commandandconquerrenegade"]],
  ["AGE_OF_EMPIRES_2", ["Age of Empires II: Definitive Edition", "Age of Empires II HD"]],
  ["UNREAL_TOURNAMENT", ["Unreal Tournament: Game of the Year Edition"]],
  ["BLADE_RUNNER_1982", ["Blade Runner: The Final Cut", "Blade Runner (1982) Director's Cut"]],
  ["BLADE_RUNNER_2049_2017", ["Blade Runner 2049"]],
  ["A_CLOCKWORK_ORANGE_1971", ["Clockwork Orange, A"]],
  ["GRAND_THEFT_AUTO_5", ["Grand Theft Auto V", "GTA V"]],
  ["THE_GODFATHER_PART_2_1974", ["godfather 2", "The Godfather Part II"]],
  ["QUAKE_3_ARENA", ["Quake III"]],
  ["OCEANS_ELEVEN_2001", ["Ocean's 11"]],
  ["FEAR", ["F.E.A.R."]],
  ["THE_SHAWSHANK_REDEMPTION_1994", ["shawshank"]],
  ["THE_LORD_OF_THE_RINGS_THE_FELLOWSHIP_OF_THE_RING_2001", ["Fellowship of the Ring"]],
  ["TEAM_FORTRESS_2", ["TF2"]],
  ["COUNTER_STRIKE_GLOBAL_OFFENSIVE", ["csgo"]],
  ["FINAL_FANTASY_14_ONLINE", ["Final Fantasy XIV Online"]],
  ["THE_ELDER_SCROLLS_5_SKYRIM", ["The Elder Scrolls V: Skyrim"]],
  ["STALKER", ["S.T.A.L.K.E.R."]],
  ["LA_NOIRE", ["L.A. Noire"]],
  ["THE_WITCHER_3", ["Witcher 3, The"]],
  ["YEAR_2000", ["2000"]],
  ["NUMBER_69", ["69"]],
])("%s is the first suggestion and the first hint for %j", async (object, texts) => {
  for (const typed of texts) {
    expect([typed, (await suggested(typed))[0], (await hinted(typed))[0]]).toEqual([typed, object, object]);
  }
});

test.each([
  ["xon", "XONOTIC"],
  ["zonotik", "XONOTIC"],
  ["the matrix 19", "THE_MATRIX_1999"],
  ["wesnoth", "THE_BATTLE_FOR_WESNOTH"],
  ["fellowship of the rign", "THE_LORD_OF_THE_RINGS_THE_FELLOWSHIP_OF_THE_RING_2001"],
  ["cod black ops", "CALL_OF_DUTY_BLACK_OPS"],
  ["Mega Man X", "MEGA_MAN_X"],
  ["portal", "PORTAL"],
  ["avatar 2", "AVATAR_2"],
  ["Dune 2000", "DUNE_2000"],
  ["Тетрис", "ТЕТРИС"],
])("%s suggests %s first, though it gets no hint", async (typed, object) => {
  expect((await suggested(typed))[0]).toBe(object);
  expect(await hinted(typed)).toEqual([]);
});

test.each([
  ["10 Things I Hate About You", ["10_THINGS_I_HATE_ABOUT_YOU_1999"]],
  ["1917", ["1917_2019"]],
  ["Malcolm X", ["MALCOLM_X_1992"]],
  ["Aliens", ["ALIENS_1986"]],
  ["Dune", ["DUNE_1984", "DUNE_2021"]],
  ["GTA_San_Andreas", ["GTA_SAN_ANDREAS"]],
])("the only hints for %s are %j", async (typed, hints) => {
  expect(await hinted(typed)).toEqual(hints);
});

test.each([
  ["a sequel", ["Half-Life 3", "Toy Story 4", "Predators", "Mega Man", "Mega Man 10", "Battlefield 2042", "Halo"]],
  ["a remake", ["The Thing (2011)", "Nosferatu 2024", "Prey 2022"]],
  ["another title", ["Dawn of War", "Day of the Dead", "Before Sunset", "The Ring", "Squid", "Night Club", "Tetris"]],
  ["a letter", ["The King and I", "Project X", "Batman v Superman", "The X-Files", "Mega Man X Legacy Collection"]],
  ["a date or a video", ["2023-08-25", "GTA_V_FLYING_MUSIC_Z7RfRLsqECI"]],
])("%s gets no hint", async (_, texts) => {
  for (const typed of texts) expect([typed, await hinted(typed)]).toEqual([typed, []]);
});

test("each name of the catalogue is its own first suggestion and gets no hint", async () => {
  for (const object of CATALOGUE.keys()) {
    expect([(await suggested(object))[0], await hinted(object)]).toEqual([object, []]);
  }
});

test("each long title of the catalogue is found with two typos anywhere in it", async () => {
  const random = seededRandom(11);
  const slips = [(a, b) => b + a, (a) => a, (a, b) => `${a}Q${b}`, (a) => `${a}Q`];
  const mistyped = (text) => {
    const places = [...text.matchAll(/(?=[A-Z]{2})/g)].map(({ index }) => index);
    const at = places[Math.floor(random() * places.length)];
    return text.slice(0, at) + slips[Math.floor(random() * 4)](text[at], text[at + 1]) + text.slice(at + 2);
  };
  const missed = [];
  for (const object of [...CATALOGUE.keys()].filter((name) => /[A-Z]{4}.*[A-Z]{4}/.test(name))) {
    const half = object.length >> 1;
    const [start, end] = [object.slice(0, half), object.slice(half)];
    const typed = [start, end].map((part) => (/[A-Z]{2}/.test(part) ? mistyped(part) : part)).join("");
    if (!(await suggested(typed)).slice(0, 5).includes(object)) missed.push(typed);
  }
  expect(missed).toEqual([]);
});

test.each([
  ["hollow kn", "HOLLOW_KNIGHT"],
  ["holow knigth", "HOLLOW_KNIGHT"],
  ["hollowknight", "HOLLOW_KNIGHT"],
  ["long dark", "THE_LONG_DARK"],
  ["Ratchet and Clank Remastered", "RATCHET_CLANK"],
  ["primer", "PRIMER_2004"],
  ["my exact name", "my Exact name"],
  ["🎲", "🎲"],
])("%s finds the space's own %s", async (typed, object) => {
  const own = ["HOLLOW_KNIGHT", "THE_LONG_DARK", "RATCHET_CLANK", "PRIMER_2004", "my Exact name", "🎲"];
  expect((await plain.suggest(typed, own))[0]).toEqual({ object, servers: 0, isWatched: true });
  expect(await suggested(typed)).not.toContain(object);
});

test("a watch is a hint for its misspellings, but not for itself or its neighbours in a series", async () => {
  const own = ["HOLLOW_KNIGHT", "FIFA_22", "DRAGON_BALL_Z", "POKEMON_RED_VERSION", "🎲"];
  expect(await hinted("xonot", [...own, "XONOT"])).toEqual(["XONOTIC"]);
  expect(await hinted("holow knight", own)).toEqual(["HOLLOW_KNIGHT"]);
  for (const object of ["HOLLOW_KNIGHT", "FIFA_23", "DRAGON_BALL_GT", "POKEMON_BLUE_VERSION", "🎮"]) {
    expect(await plain.likelier(object, own)).toEqual([]);
  }
});

test("the typed name keeps a place among the 25, and no text gives the watches and what servers share", async () => {
  const many = await suggested("s");
  expect([many.length, many.at(-1)]).toEqual([25, "S"]);
  expect(await suggested(" ", ["MINE"], directoryOf({ OURS: 5 }))).toEqual(["MINE", "OURS"]);
});

test("one of a thousand watches that begin alike is found", async () => {
  const own = Array.from({ length: 1000 }, (_, index) => `GAME_${index}`);
  expect((await suggested("gmae 987", own))[0]).toBe("GAME_987");
  expect(await suggested("game 98", own)).toContain("GAME_987");
});

test("the spelling that more servers share comes first, with its count", async () => {
  const directory = directoryOf({ FINAL_FANTASY_VII: 9, THE_MATRIX: 8, FINAL_FANTASY_7: 5, THE_MATRIX_1999: 3 });
  expect((await directory.suggest("matrix", [])).slice(0, 2)).toMatchObject([
    { object: "THE_MATRIX", servers: 8 },
    { object: "THE_MATRIX_1999", servers: 3, title: "The Matrix", kind: "film" },
  ]);
  expect((await suggested("final fantasy 7", [], directory))[0]).toBe("FINAL_FANTASY_VII");
  expect(await hinted("final fantasy 7", [], directory)).toEqual(["FINAL_FANTASY_VII"]);
  expect(await hinted("final fantasy vii", [], directory)).toEqual([]);
});

test("a hidden name is never suggested, whoever watches or types it", async () => {
  const directory = directoryOf({ RUDE_WORD: 50, "rude word": 50 }, ["RUDE_WORD", "XONOTIC"]);
  expect(await suggested("", ["RUDE_WORD"], directory)).toEqual([]);
  for (const typed of ["rude", "rude word", "rude wrod", "xonotik"]) {
    const found = [...(await suggested(typed, ["RUDE_WORD"], directory)), ...(await hinted(typed, [], directory))];
    expect(found.filter((object) => /^(rude.word|xonotic)$/i.test(object))).toEqual([]);
  }
});
