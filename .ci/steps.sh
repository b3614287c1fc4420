# shellcheck shell=bash
# Runs the steps of .ci/run side by side, each in a process of its own, and adds up their results.

declare -A commands=()
all_steps=()
last_step=

# step NAME COMMAND...: its cases are those of a last line "N passed, N failed", or else it is one.
step() {
  all_steps+=("$1")
  commands[$1]=$(printf '%q ' "${@:2}")
}

# step_alone NAME COMMAND...: the one step that runs after all others have ended.
step_alone() {
  step "$@"
  last_step=$1
}

# run_step FOLDER NAME: prints the output in one piece, and adds a line to FOLDER/results.
run_step() {
  local log=$1/$2.log TIMEFORMAT='%0R %0U %0S' code good bad wall user system
  { time { (eval "${commands[$2]}") >"$log" 2>&1; }; } 2>"$log.time"
  code=$?
  read -r wall user system < <(tail -n 1 "$log.time")
  read -r good bad < <(tail -n 1 "$log" | sed -nE 's/^([0-9]+) passed, ([0-9]+) failed$/\1 \2/p')
  ((code == 0 || ${bad:-0} > 0)) || bad=1
  lock "$1/lock"
  echo "== $2 (${wall}s)"
  # Indented, so that the only tally at the start of a line is that of all steps.
  awk '{ print "  " $0 }' "$log"
  echo "$2 ${wall:-0} $((user + system)) ${good:-$((code == 0))} ${bad:-0}" >>"$1/results"
}

# run_steps NAME...: starts them in this order. One more runs than there are cores, since a step
# also waits: for a download, a browser, or the build of another.
run_steps() {
  local name
  for name; do
    [[ -z ${commands[$name]:-} ]] || continue
    echo "There is no step $name. There are: ${all_steps[*]}" >&2
    return 2
  done
  results=$(mktemp -d)
  trap 'rm -rf "$results"' EXIT
  touch "$results/results"
  # shellcheck disable=SC2154
  printf '%s\n' "$@" | grep -vxF "$last_step" | xargs -r -n 1 -P "$((cores + 1))" bash .ci/run --step "$results"
  [[ " $* " != *" $last_step "* ]] || bash .ci/run --step "$results" "$last_step" </dev/null
  for name; do
    grep "^$name " "$results/results" || echo "$name 0 0 0 1"
  done | awk -v seconds="$SECONDS" '
    BEGIN { format = "%-16s %8s %12s %7s %7s\n"; printf format, "== step", "seconds", "CPU seconds", "passed", "failed" }
    { printf format, $1, $2, $3, $4, $5; cpu += $3; passed += $4; failed += $5 }
    END { printf format, "all", seconds, cpu, passed, failed; print passed " passed, " failed " failed"; exit failed > 0 }'
}
