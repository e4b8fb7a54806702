import { readWatchList } from "../../src/lists/read-list.js";
import { joined, word } from "../../src/wording/text.js";

const listIn = (name, content, { exact = false, years } = {}) =>
  readWatchList(name, Buffer.from(content), exact, years);

/** A file's objects, each with its level if it has one. */
export async function read(name, content, options) {
  const { rows } = await listIn(name, content, options);
  return rows.map(({ object, options: { level } }) => (level === undefined ? object : `${object} ${level}`));
}

export async function noticesOf(name, content, options) {
  return word(joined(...(await listIn(name, content, options)).notices), "en");
}
