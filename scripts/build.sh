# shellcheck shell=bash disable=SC2034
# Installing packages and building, for ./run and the scripts. Nothing here reads standard input,
# and only conda_env prints to standard output, since those belong to the job.

: "${root:=$(dirname "$(dirname "$(realpath "${BASH_SOURCE[0]}")")")}"

tool_packages=(g++ meson ninja-build pkg-config libhwy-dev libpng-dev libdeflate-dev liblcms2-dev
  zlib1g-dev libjpeg-dev libwebp-dev libstb-dev libcli11-dev)
adapter_packages=(libgif-dev libgdk-pixbuf-2.0-dev qt6-base-dev)
test_packages=("${tool_packages[@]}" "${adapter_packages[@]}" doctest-dev bsdutils ffmpeg)
all_adapters=(-Dpixbuf_loader=enabled -Dgiflib=enabled -Dqt_plugin=enabled)
clang_packages=(clang libclang-rt-dev llvm)
# Compiling a folder's files as one is about three times as quick.
unity=(--unity=on -Dunity_size=100)

# need PACKAGE...: installs those of these Debian packages that are missing.
need() {
  if ! command -v apt-get >/dev/null; then
    needed_elsewhere="$*"
    return
  fi
  local missing=() package installed sudo=()
  # shellcheck disable=SC2016
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package; do
    [[ $installed$'\n' == *"installed $package"$'\n'* && $installed$'\n' != *"not-installed $package"$'\n'* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || sudo=(sudo)
  echo "Installing ${missing[*]}${sudo:+ through sudo}" >&2
  local apt=("${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  { "${apt[@]}" update || true; } </dev/null >&2
  quietly "${apt[@]}" install -y --no-install-recommends "${missing[@]}"
}

# conda_env NAME [MICROMAMBA_OPTION...] PACKAGE...: prints the prefix of an environment with these
# packages from conda-forge. It is made once, in the user's cache, and anew if the list changes.
conda_env() (
  local prefix=${XDG_CACHE_HOME:-$HOME/.cache}/gifwright/conda/$1 wanted="${*:2}"
  mkdir -p "$(dirname "$prefix")" || exit
  exec 9>"$prefix.lock"
  flock 9 2>/dev/null || true
  if [[ $(cat "$prefix/wanted" 2>/dev/null) != "$wanted" ]]; then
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

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1 </dev/null) && return
  echo "$output" >&2
  [[ -z ${needed_elsewhere:-} ]] ||
    echo "This job needs your system's versions of these Debian packages: $needed_elsewhere" >&2
  return 1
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
  mkdir -p "$root/build"
  exec 9>"$folder.lock"
  flock 9 2>/dev/null || true
  configure "${options[@]}" "${unity[@]}" || exit
  [[ $(ninja -C "$folder" -n "${@:2}" 2>&1) == *"no work to do"* ]] && exit
  echo "Building in build/${options[0]}" >&2
  quietly ninja -C "$folder" "${@:2}"
)

build_sanitized() {
  need "${test_packages[@]}" "${clang_packages[@]}"
  CC=clang CXX=clang++ CXXFLAGS='-fno-sanitize-recover=all -gline-tables-only -D_GLIBCXX_ASSERTIONS' \
    build sanitized -Db_sanitize=address,undefined -Db_lundef=false -Doptimization=1 \
    -Dtests=enabled -Dfuzzers=true -Dpixbuf_loader=disabled -Dqt_plugin=disabled
}
