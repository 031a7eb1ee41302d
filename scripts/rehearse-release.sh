#!/usr/bin/env bash
# Versions and publishes a copy of the checkout to a registry on loopback, which has no uplink.
# Run `npm run build:packages` first.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
work=$(mktemp -d)
server=
trap '[ -z "$server" ] || kill "$server"; rm -rf "$work"' EXIT

npm install --prefix "$work/server" --no-audit --no-fund --ignore-scripts --loglevel=error verdaccio@6.2.9
port=$(node -e "const s = require('net').createServer().listen(0, '127.0.0.1', () => {
  console.log(String(s.address().port)); s.close() })")
registry="http://127.0.0.1:$port/"
cat >"$work/server/config.yaml" <<CONFIG
storage: storage
max_body_size: 100mb
web: { enable: false }
packages: { '@subspan/*': { access: \$all, publish: \$all } }
log: { type: stdout, level: error }
CONFIG
node "$work/server/node_modules/verdaccio/bin/verdaccio" --config "$work/server/config.yaml" --listen "$registry" &
server=$!
curl --silent --fail --noproxy '*' --retry 60 --retry-delay 1 --retry-connrefused "$registry-/ping" >/dev/null

mkdir "$work/copy"
tar --exclude=node_modules --exclude=.git --exclude=.turbo -c . | tar -x -C "$work/copy"
cd "$work/copy"
ln -s "$checkout/node_modules" node_modules
git init --quiet

# None of the caller's settings or tokens, so that no other registry can be reached.
printf 'registry=%s\n@subspan:registry=%s\n%s:_authToken=rehearsal\n' "$registry" "$registry" "${registry#http:}" >"$work/.npmrc"
isolated() {
  env -i PATH="$PATH" HOME="$work" CI=1 npm_config_registry="$registry" npm_config_update_notifier=false "$@"
}

printf -- "---\n'@subspan/linalg': patch\n---\n\nRehearse a release.\n" >.changeset/rehearsal.md
isolated node_modules/.bin/changeset version
isolated node_modules/.bin/changeset publish --no-git-tag
version=$(node -p "require('./packages/linalg/package.json').version")
[ "$(isolated npm view @subspan/linalg version)" = "$version" ]
echo "Published $(ls "$work/server/storage/@subspan" | wc -l) packages to $registry, with linalg at $version."
