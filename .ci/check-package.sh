#!/usr/bin/env bash
# Installs the package under the new folder $1, packed and from the last commit.
# Then it uses it as a program and as a typed library.
set -euo pipefail
checkout=$PWD
mkdir -p "$1/git" "$1/packed"
npm pack --silent --pack-destination "$1/packed" >/dev/null
cd "$1/packed"
unset DISCORD_TOKEN DATABASE_URL HTTP_HOST FORCE_COLOR
export LC_ALL=C

if tar -tzf randevu-bot-*.tgz | grep -vE '^package/(dist/.*\.(js|json|d\.ts)|catalogue/.*\.txt|package\.json|(README|NOTICES)\.md|LICENSE)$'; then
  echo "The tarball holds the files above, which do not run." >&2
  exit 1
fi

bot=node_modules/.bin/randevu-bot

# expect TEXT COMMAND...
expect() {
  local output
  output=$("${@:2}" 2>&1) || true
  [[ $output == *"$1"* ]] || { printf 'Expected "%s" from %s, got:\n%s\n' "$1" "${*:2}" "$output" >&2; exit 1; }
}

# install_and_visit SOURCE: installs it here, and fetches a page and its picture from it.
install_and_visit() (
  echo '{ "type": "module", "allowScripts": { "better-sqlite3": true } }' >package.json
  npm install --allow-git=all "$1"
  for file in LICENSE NOTICES.md catalogue; do diff -rq "$checkout/$file" "node_modules/randevu-bot/$file"; done
  port=$(node -e 'const s = net.createServer().listen(0, "127.0.0.1", () => { console.log(String(s.address().port)); s.close(); })')
  exec 3< <(HTTP_PORT=$port exec $bot web)
  trap "kill $!" EXIT
  expect "http://127.0.0.1:$port/" timeout 60 head -n 1 <&3
  get='fetch(process.argv[1]).then(async (r) => console.log(r.headers.get("Content-Type"), (await r.text()).replaceAll("\0", "")))'
  expect "<h1>Xonotic</h1>" node -e "$get" "http://127.0.0.1:$port/o/XONOTIC"
  expect "image/png" node -e "$get" "http://127.0.0.1:$port/o/XONOTIC.png"
  # The pages are no Discord. To get as far as failing to connect, all of the bot has to load.
  expect "Can't connect to Discord" env DISCORD_TOKEN=none DISCORD_API_URL="http://127.0.0.1:$port/api" $bot serve
)
(cd ../git && install_and_visit "git+file://$checkout")
install_and_visit ./randevu-bot-*.tgz

expect "RDV9" $bot rdv "No Boilerplate" --date 2024-05-10
expect "Watching XONOTIC" $bot console <<<"/watch Xonotic"
expect "XONOTIC 0" $bot export --format rdv

cat >use.ts <<'TS'
import { CompactCalendar, rdv, rdvt, rdvtInstant, scanRdv, toObjectName } from "randevu-bot";

const [object, date] = [toObjectName("No Boilerplate"), new Date("2024-05-10")];
const level: number = rdv(object, date);
const time: Date = rdvt(0, object, date);
const exact: bigint = rdvtInstant(0, object, date).epochNanoseconds;
const levels: Uint8Array = scanRdv(object, date, 1);
const inserted: boolean = new CompactCalendar(2024, 2024).insert(date);
// @ts-expect-error: the types are real, and a string is no date.
void (() => rdv(object, "2024-05-10"));
console.log(`${level} ${levels[0]} ${inserted} ${BigInt(time.getTime()) === exact / 1_000_000n}`);
TS
"$checkout/node_modules/.bin/tsc" --strict --module nodenext --target es2022 use.ts
expect "9 9 true true" node use.js
echo "The package installs and runs, packed and from git."
