# shellcheck shell=bash disable=SC2034
# Installing packages and building, for ./run and the scripts. Nothing here reads standard input,
# and only conda_env prints to standard output, since those belong to the job. What ./run needs to
# build a program also suits macOS, whose bash is 3.2 and which has no flock.

: "${root:=$(dirname "$(dirname "$(realpath "${BASH_SOURCE[0]}")")")}"

version=$(sed -nE "s/^  version: '(.*)',/\1/p" "$root/meson.build")
cache=${XDG_CACHE_HOME:-$HOME/.cache}/gifwright
cores=$(getconf _NPROCESSORS_ONLN)

tool_packages=(g++ meson ninja-build pkg-config libhwy-dev libpng-dev libdeflate-dev liblcms2-dev
  zlib1g-dev libjpeg-dev libwebp-dev libcli11-dev libstb-dev)
homebrew_packages="meson ninja pkgconf highway libpng libdeflate little-cms2 jpeg-turbo webp cli11"
conda_libraries=(libpng libdeflate zlib lcms2 libjpeg-turbo libwebp-base)
text_packages=(libass9 fonts-dejavu-core)
adapter_packages=(libgif-dev libgdk-pixbuf-2.0-dev qt6-base-dev)
test_packages=("${tool_packages[@]}" "${text_packages[@]}" "${adapter_packages[@]}"
  doctest-dev bsdutils dpkg-dev ffmpeg)
all_adapters=(-Dpixbuf_loader=enabled -Dgiflib=enabled -Dqt_plugin=enabled)
clang_packages=(clang libclang-rt-dev llvm)

# lock FILE: waits until no other process holds it, and holds it until this subshell ends.
lock() {
  mkdir -p "$(dirname "$1")" && exec 9>"$1" || return
  flock 9 2>/dev/null || perl -e 'flock STDIN, 2' <&9
}

missing_packages() {
  local package installed
  # shellcheck disable=SC2016
  installed=$'\n'$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)$'\n'
  for package; do
    [[ $installed == *$'\n'"installed $package"$'\n'* ]] || echo "$package"
  done
}

# need PACKAGE...: installs those of these Debian packages that are missing.
need() {
  if ! command -v apt-get >/dev/null; then
    advice="This job needs your system's versions of these Debian packages: $*"
    [[ $(uname) != Darwin ]] ||
      advice="The programs need Xcode's command line tools, and: brew install $homebrew_packages"
  elif [[ -n $(missing_packages "$@") ]]; then
    install_packages "$@"
  fi
}

install_packages() (
  lock "$cache/apt.lock"
  local missing sudo=()
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]} > 0)) || exit 0
  ((EUID == 0)) || sudo=(sudo)
  echo "Installing ${missing[*]}${sudo:+ through sudo}" >&2
  local apt=("${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  local install=("${apt[@]}" install -y --no-install-recommends "${missing[@]}")
  # The lists of packages are fetched only if they turn out to be missing or stale.
  quietly "${install[@]}" 2>/dev/null && exit
  { "${apt[@]}" update || true; } </dev/null >&2
  quietly "${install[@]}"
)

# conda_env NAME [MICROMAMBA_OPTION...] PACKAGE...: prints the prefix of an environment with these
# packages from conda-forge. It is made once, in the user's cache, and anew if the list changes.
conda_env() (
  local prefix=$cache/conda/$1 wanted="${*:2}"
  is_ready() { [[ $(cat "$prefix/wanted" 2>/dev/null) == "$wanted" ]]; }
  # One lock for all, since they share micromamba's cache of packages.
  is_ready || lock "$cache/conda.lock"
  if ! is_ready; then
    if ! command -v micromamba >/dev/null; then
      echo "This job needs micromamba on the PATH, to install from conda-forge: $wanted" >&2
      exit 1
    fi
    echo "Installing $wanted from conda-forge" >&2
    rm -rf "$prefix"
    quietly micromamba create -y -p "$prefix" --override-channels -c conda-forge "${@:2}" || exit
    echo "$wanted" >"$prefix/wanted"
  fi
  echo "$prefix"
)

# conda_licenses PREFIX FOLDER PACKAGE...: copies the licenses of these to FOLDER/PACKAGE. They are
# not in the environment, but where micromamba unpacked them.
conda_licenses() {
  local package unpacked
  mkdir -p "$2" || return
  for package in "${@:3}"; do
    unpacked=$(sed -nE 's/.*"extracted_package_dir": "([^"]*)".*/\1/p' "$1/conda-meta/$package"-[0-9]*.json)
    cp -rT "$unpacked/info/licenses" "$2/$package" && continue
    echo "The license of $package is gone from micromamba's cache. Remove $1, and try again." >&2
    return 1
  done
}

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1 </dev/null) && return
  echo "$output" >&2
  [[ -z ${advice:-} ]] || echo "$advice" >&2
  return 1
}

# run_ninja FOLDER [TARGET...]: one compiler for each core, so that none slows a long unit down.
run_ninja() {
  quietly nice -n "${BUILD_NICENESS:-0}" ninja -j"$cores" -C "$@"
}

# configure NAME [MESON_OPTION...]: sets build/NAME up, unless it already has these options.
configure() {
  local folder=$root/build/$1 wanted="$root $*"
  [[ $(cat "$folder/options" 2>/dev/null) == "$wanted" ]] && return
  rm -rf "$folder"
  quietly meson setup "$folder" "$root" "${@:2}" || return
  echo "$wanted" >"$folder/options"
}

# build NAME [MESON_OPTION...] [-- TARGET...]: both ends of a pipe may call this at once.
build() (
  local options=()
  while (($# > 0)) && [[ $1 != -- ]]; do
    options+=("$1")
    shift
  done
  local folder=$root/build/${options[0]}
  lock "$folder.lock"
  configure "${options[@]}" || exit
  [[ $(ninja -C "$folder" -n "${@:2}" 2>&1) == *"no work to do"* ]] && exit
  echo "Building in build/${options[0]}" >&2
  run_ninja "$folder" "${@:2}"
)

# With the prefix of the Debian package, which can then be made of this build.
build_tests() {
  need "${test_packages[@]}" &&
    build test --prefix=/usr -Dtests=enabled -Dexamples=enabled -Dplayer=disabled "${all_adapters[@]}"
}

build_sanitized() {
  need "${test_packages[@]}" "${clang_packages[@]}"
  CC=clang CXX=clang++ CXXFLAGS='-fno-sanitize-recover=all -gline-tables-only -D_GLIBCXX_ASSERTIONS' \
    build sanitized -Db_sanitize=address,undefined -Db_lundef=false -Doptimization=1 \
    -Dtests=enabled -Dfuzzers=true -Dpixbuf_loader=disabled -Dqt_plugin=disabled
}
