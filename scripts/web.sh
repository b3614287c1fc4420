# shellcheck shell=bash
# Building the npm package and the page, on top of build.sh. Only the web's jobs read this file.

# shellcheck source=scripts/build.sh
source "$(dirname "${BASH_SOURCE[0]}")/build.sh"
web=$root/adapters/web
out=$root/build/web
# Not on the PATH, where emscripten would find another wasm-opt than its own.
bin=$web/node_modules/.bin
modules=$root/build/wasm/adapters/web/native
# Our own bundles have the modules beside them, and so no use for those in base64.
bundled=(--bundle --format=esm --target=es2022 --log-level=warning '--external:./base64/*')

need_node_modules() {
  command -v npm >/dev/null || need npm
  cmp -s "$web/package-lock.json" "$web/node_modules/installed-lock.json" && return
  echo "Installing the npm packages of adapters/web" >&2
  quietly npm ci --prefix "$web" --ignore-scripts --no-audit --no-fund
  cp "$web/package-lock.json" "$web/node_modules/installed-lock.json"
}

build_modules() {
  need meson ninja-build pkg-config libhwy-dev emscripten libc++-16-dev-wasm32
  # Debian's emscripten looks for its own JavaScript there.
  NODE_PATH=/usr/share/nodejs build wasm --cross-file "$web/native/emscripten.ini"
}

# Writes the types of the job's options, and the presets, as the library's module tells them.
# The tests and the lint may call it at once.
build_tables() (
  mkdir -p "$out/tables"
  exec 8>"$out/tables/lock"
  flock 8 2>/dev/null || true
  need_node_modules
  build_modules
  "$bin/esbuild" "$web/tables.ts" "${bundled[@]}" --outfile="$out/tables/main.mjs"
  cp "$modules/encoder.wasm" "$out/tables"
  node "$out/tables/main.mjs" >"$out/tables/tables.ts"
  mv "$out/tables/tables.ts" "$web/package/src"
)

# Leaves the package's files in build/web/package.
build_package() {
  build_tables
  local folder=$out/package name
  rm -rf "$folder"
  # The comments go only into the types, which no user has to load. The scripts are minified, since
  # without a bundler even a page that only decodes loads them all.
  quietly "$bin/tsc" --project "$web/package" --emitDeclarationOnly --outDir "$folder"
  "$bin/esbuild" "$web"/package/src/*.ts --target=es2022 --minify --log-level=warning \
    --outdir="$folder"
  # This one hides its import of Node's files from bundlers, which minifying would undo.
  "$bin/esbuild" "$web/package/src/machine.ts" --target=es2022 --log-level=warning --outdir="$folder"
  mkdir "$folder/base64"
  for name in {de,en}coder; do
    echo "export default '$(base64 -w0 "$modules/$name.wasm")';" >"$folder/base64/$name.js"
  done
  install -m644 "$modules"/{de,en}coder.wasm "$root/LICENSE" \
    "$web/package/README.md" "$folder"
  sed "s/\"0.0.0\"/\"$version\"/" "$web/package/package.json" >"$folder/package.json"
}

# Prints the path of the tarball.
pack_package() {
  local name
  name=$(cd "$out/package" && npm pack --silent --pack-destination "$root/build")
  echo "$root/build/$name"
}

# Leaves the page, as static files, in build/web/site.
build_page() {
  build_package
  local site=$out/site name files
  rm -rf "$site"
  "$bin/esbuild" "$web"/page/{main.ts,style.css} "${bundled[@]}" --minify --outdir="$site"
  "$bin/esbuild" "$web"/page/workers/{open,preview,convert,frames}.ts "${bundled[@]}" --minify \
    --splitting --outdir="$site"
  cp "$web/page/index.html" "$out"/package/*.wasm "$modules/planes.wasm" "$site"
  {
    printf 'gifwright\n\n' && cat "$root/LICENSE"
    for name in mediabunny fflate; do
      printf '\n\n%s, unchanged: https://www.npmjs.com/package/%s\n\n' "$name" "$name"
      cat "$web/node_modules/$name/LICENSE"
    done
  } >"$site/licenses.txt"
  # Browsers renew their copy of the files when this script changes, so it holds their checksum.
  files=$(cd "$site" && printf '"%s",' *)
  "$bin/esbuild" "$web/page/offline.ts" --bundle --log-level=warning --define:FILES="[$files\"./\"]" \
    --banner:js="// $(cat "$site"/* | cksum)" --outfile="$site/offline.js"
}
