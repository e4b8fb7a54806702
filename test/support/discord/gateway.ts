import { WebSocketServer } from "ws";
import { userPayload } from "./model.js";

const PRIVILEGED_INTENTS = (1 << 1) | (1 << 8) | (1 << 15);
const OP = { dispatch: 0, heartbeat: 1, identify: 2, resume: 6, invalidSession: 9, hello: 10, heartbeatAck: 11 };

export const shardOf = (guildId, count) => (guildId ? Number((BigInt(guildId) >> 22n) % BigInt(count)) : 0);

export class Gateway {
  sessions = [];
  identifies = [];
  heldShards = new Map();
  /** While set, connections are closed as they come. */
  isDown = false;

  constructor(discord, server) {
    this.discord = discord;
    this.server = new WebSocketServer({ server }).on("connection", (socket) => this.greet(socket));
  }

  /** Sends an event to the shard that has the server, or keeps it for when that shard resumes. */
  dispatch(type, data, guildId = undefined) {
    const session = this.sessions.findLast(({ shard: [id, count] }) => shardOf(guildId, count) === id);
    if (session) send(session, type, data);
  }

  /** Keeps a shard from getting ready, until the returned function is called. */
  holdShard(id) {
    let admit;
    this.heldShards.set(
      id,
      new Promise((resolve) => {
        admit = resolve;
      }),
    );
    return admit;
  }

  drop(code = 4000) {
    for (const socket of this.server.clients) socket.close(code);
  }

  close() {
    for (const socket of this.server.clients) socket.terminate();
    this.server.close();
  }

  greet(socket) {
    socket.on("error", () => socket.terminate());
    if (this.isDown) return socket.close(4000);
    socket.send(JSON.stringify({ op: OP.hello, d: { heartbeat_interval: 41_250 } }));
    socket.on("message", (bytes) => {
      const { op, d } = JSON.parse(bytes);
      if (op === OP.heartbeat) socket.send(JSON.stringify({ op: OP.heartbeatAck }));
      if (op === OP.identify) this.identify(socket, d);
      if (op === OP.resume) this.resume(socket, d);
    });
  }

  async identify(socket, { token, intents, shard = [0, 1] }) {
    const { botId, url } = this.discord;
    this.identifies.push({ intents, shard });
    await this.heldShards.get(shard[0]);
    if (token !== this.discord.token) return socket.close(4004);
    if (intents & PRIVILEGED_INTENTS) return socket.close(4014);
    const guilds = [...this.discord.guilds.values()].filter(
      ({ id, hasBot }) => hasBot && shardOf(id, shard[1]) === shard[0],
    );
    if (guilds.length > 2500) return socket.close(4011);

    const session = { id: this.discord.newId(), socket, shard, sent: [] };
    this.sessions.push(session);
    send(session, "READY", {
      v: 10,
      user: userPayload(botId, true),
      application: { id: botId, flags: 0 },
      guilds: guilds.map(({ id }) => ({ id, unavailable: true })),
      session_id: session.id,
      resume_gateway_url: url.replace("http", "ws"),
      shard,
    });
    for (const guild of guilds) send(session, "GUILD_CREATE", guild.payload());
  }

  resume(socket, { session_id, seq }) {
    const session = this.sessions.find(({ id }) => id === session_id);
    if (!session) return socket.send(JSON.stringify({ op: OP.invalidSession, d: false }));
    session.socket = socket;
    for (const packet of session.sent.slice(seq)) socket.send(packet);
    send(session, "RESUMED", {});
  }
}

function send(session, t, d) {
  const packet = JSON.stringify({ op: OP.dispatch, t, d, s: session.sent.length + 1 });
  session.sent.push(packet);
  if (session.socket.readyState === session.socket.OPEN) session.socket.send(packet);
}
