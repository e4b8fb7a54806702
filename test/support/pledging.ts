import { rdvt } from "../../src/index.js";
import { DAY } from "./oracle.js";
import { START, World } from "./world.js";

export const DATE = "2030-03-08";
export const timeOf = (object, rank = 0, date = DATE) => rdvt(rank, object, new Date(date)).getTime();
export const dateIn = (days) => new Date(START + days * DAY).toISOString().slice(0, 10);
/** A week ahead. */
export const AT = timeOf("XONOTIC");

/** A `World` in which person `n` is in server `n` and its channel `1n`, and has the DM channel `dmn`. */
export class PledgingWorld extends World {
  static open(engine = "sqlite", url = undefined) {
    return World.open(engine, url, new PledgingWorld());
  }

  as(person, server = person) {
    const messageUser = async () => ({ id: `dm${person}` });
    return { userId: String(person), spaceId: `server:${server}`, channelId: `1${server}`, messageUser };
  }

  join(person, values = {}, server = person) {
    return this.run("join", { object: "XONOTIC", date: DATE, rank: 0, ...values }, this.as(person, server));
  }

  /** Presses a button, or picks a menu's choice, by its label. */
  async click(message, label, person, server = person) {
    const controls = [...(message.buttons ?? []), ...(message.menus ?? []).flatMap(({ choices }) => choices)];
    return this.press(controls.find((each) => each.label.includes(label)).id, this.as(person, server));
  }

  /** The headlines that a channel has got, without their times. */
  heard(channelId) {
    return this.posts
      .filter((post) => post.channelId === channelId)
      .map(({ headline }) => headline.replace(/: <t.*/, ""));
  }
}
