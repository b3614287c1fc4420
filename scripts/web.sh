# shellcheck shell=bash
# Building the npm package and the page, on top of build.sh. Only the web's jobs read this file.

# shellcheck source=scripts/build.sh
source "$(dirname "${BASH_SOURCE[0]}")/build.sh"
web=$root/adapters/web
out=$root/build/web
# Not on the PATH, where emscripten would find another wasm-opt than its own.
bin=$web/node_modules/.bin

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

# Leaves the package's files in build/web/package.
build_package() {
  need_node_modules
  build_modules
  local folder=$out/package
  rm -rf "$folder"
  quietly "$bin/tsc" --project "$web/package" --outDir "$folder"
  install -m644 "$root"/build/wasm/adapters/web/native/{de,en}coder.wasm "$root/LICENSE" \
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
  local site=$out/site
  rm -rf "$site"
  "$bin/esbuild" "$web"/page/{main,workers/preview,workers/convert}.ts --bundle --splitting --minify \
    --format=esm --target=es2022 --chunk-names='workers/[name]-[hash]' --log-level=warning --outdir="$site"
  cp "$web"/page/{index.html,style.css} "$site"
  cp "$out"/package/*.wasm "$site/workers"
  {
    printf 'gifwright\n\n' && cat "$root/LICENSE"
    printf '\n\nMediabunny, unchanged: https://www.npmjs.com/package/mediabunny\n\n'
    cat "$web/node_modules/mediabunny/LICENSE"
  } >"$site/licenses.txt"
}
