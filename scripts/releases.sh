# shellcheck shell=bash
# The files of earlier releases, for the checks that their clients still work. It needs build.sh.

declare -A release_commits=([1.0.0]=bdd9273 [1.1.0]=f0f5d15 [1.2.0]=35f8ab9)

# unpack_release RELEASE FOLDER DESTINATION [PATH...]: copies what FOLDER held in that release, or only
# those paths in it. An empty FOLDER is the top of the checkout.
unpack_release() {
  local commit=${release_commits[$1]}
  need git
  if ! git -C "${root:?}" cat-file -e "$commit" 2>/dev/null; then
    echo "This clone lacks the history of release $1. Fetch it: git fetch --unshallow" >&2
    return 1
  fi
  mkdir -p "$3" && git -C "$root" archive "$commit:$2" "${@:4}" | tar -xC "$3"
}
