// Asks the benchmark's own bot for feeds, good and altered, over 64 connections for a set time.
const [duration, ...links] = process.argv.slice(2);
const end = performance.now() + Number(duration);
let answered = 0;

async function ask(connection) {
  const link = links[connection % links.length];
  for (let count = 0; performance.now() < end; count++) {
    // A new address each time, so that the limit per address does not make the flood cheap.
    const headers = { "X-Forwarded-For": `client-${connection}-${count % 100}` };
    await (await fetch(connection % 2 ? link : link.replace("v4.local.", "v4.local.AAAA"), { headers })).arrayBuffer();
    if (performance.now() < end) answered++;
  }
}

await Promise.all(Array.from({ length: 64 }, (_, connection) => ask(connection)));
process.send(answered);
