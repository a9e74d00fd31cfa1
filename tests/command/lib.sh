# shellcheck shell=bash
# For scripts that are run from the project's root, with the folder of its programs as $1. Leaves
# them in a scratch folder with copies of the samples.
source tests/lib.sh

PATH=$1:$PATH
cp samples/flowchart.json tests/formats/fixtures/* "$scratch"
cd "$scratch" || exit

# exits STATUS MESSAGE ARGUMENT...: `elbow ARGUMENT...` exits so, with MESSAGE on standard error and
# nothing on standard output.
exits() {
  local status=0
  elbow "${@:3}" >stdout 2>stderr || status=$?
  grep -qF -- "$2" stderr || fail "elbow ${*:3}: no '$2' in: $(cat stderr)"
  expect "elbow ${*:3}" "$status $(cat stdout)" "$1 "
}

# The output of `elbow route`, but for what varies between runs.
routes() { elbow route "$@" | jq -c '[.routes, .summary.sceneHash]'; }
