# shellcheck shell=bash disable=SC2154
# For the checks that build a program as the author of a viewer would, outside the checkout.

# manual_block NAME: prints the block of code that the manual marks with this name.
manual_block() {
  python3 -B "$root/tests/system/check_manual.py" --print "$1"
}

# make_origin FOLDER: a repository of the working tree, so that what is not committed is tested too.
make_origin() {
  mkdir "$1"
  tar -C "$root" --exclude={./build,./.git,node_modules} --no-same-owner -c . | tar -C "$1" --no-same-owner -x
  git -C "$1" init -q -b main
  git -C "$1" add -A
  git -C "$1" -c user.name=test -c user.email=test@example.invalid commit -qm Snapshot
}

# consumer_works COMMAND...: it is a build of examples/decode.c or examples/decode.cpp.
consumer_works() {
  [[ $("$@" <"$root/testdata/ball.gif" | uniq -c | xargs) == "12 160x96 for 100 ms" ]]
}
