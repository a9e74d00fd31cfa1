# shellcheck shell=bash
# For scripts that run servers on loopback. Gives them $scratch, a folder that is removed on exit,
# when their background jobs are ended too.

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
scratch=$(mktemp -d)
host=127.0.0.1

clean_up() {
  local job
  # A job that a test has frozen must run to act on the signal.
  for job in $(jobs -p); do { kill "$job" && kill -CONT "$job"; } 2>/dev/null || true; done
  wait
  rm -rf "$scratch"
}
trap clean_up EXIT

fail() {
  echo "${0##*/}: $*" >&2
  exit 1
}

# expect WHAT ACTUAL EXPECTED
expect() {
  [[ $2 == "$3" ]] || fail "$1: got '$2', expected '$3'"
  echo "ok: $1"
}

# Prints a port that is not in use and was not printed before. It lies below the ephemeral ports,
# so no outgoing connection takes it while its server restarts.
free_port() {
  local port
  until
    port=$((20000 + SRANDOM % 12000))
    ! grep -qs "$(printf ':%04X ' "$port")" /proc/net/{tcp,udp}{,6} &&
      mkdir "$scratch/port-$port" 2>/dev/null
  do :; done
  echo "$port"
}

# wait_until WHAT COMMAND...: gives the command 30 seconds to succeed.
wait_until() {
  local deadline=$((SECONDS + 30))
  until "${@:2}"; do
    ((SECONDS < deadline)) || fail "timed out waiting for $1"
    sleep 0.05
  done
}

# get PORT PATH [CURL FLAG...]
get() { curl --silent --fail --noproxy '*' --max-time 10 "${@:3}" "http://$host:$1$2"; }

server_is_up() {
  kill -0 "$server_pid" 2>/dev/null || fail "the server exited: $(cat "$scratch/$grpc_port.log")"
  get "$http_port" /healthz --output /dev/null
}

# launch_server COMMAND...: runs a server on $grpc_port and $http_port, and sets $server_pid.
launch_server() {
  "$@" --listen="$host:$grpc_port" --http="$host:$http_port" &>>"$scratch/$grpc_port.log" &
  server_pid=$!
  wait_until "the server" server_is_up
}

# start_server COMMAND...: the same, on new ports.
start_server() {
  grpc_port=$(free_port)
  http_port=$(free_port)
  launch_server "$@"
}

stop_server() {
  kill "$server_pid"
  wait "$server_pid" || fail "the server exited with status $? on SIGTERM"
}

need_npm() { command -v npm >/dev/null || "$checkout/dev" need nodejs npm ca-certificates; }

# need_npm_packages FOLDER: installs what its lock file names.
need_npm_packages() {
  need_npm
  (cd "$1" && { npm ls &>/dev/null || npm ci --ignore-scripts --no-audit --no-fund --silent; })
}

buf() {
  need_npm
  npx --yes "@bufbuild/buf@$(sed -n 's/^BUF_VERSION=//p' "$checkout/dev")" "$@"
}
