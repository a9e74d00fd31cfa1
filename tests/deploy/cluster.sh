# shellcheck shell=bash disable=SC2154,SC2034 # It shares variables with tests/lib.sh and ./faults.
# A cluster on loopback: replicas that share their ports, DNS that gives their addresses, a stable
# address that leads to any of them, and deploy/haproxy.cfg in front.

server=${ELBOW_SERVER:-build/bin/elbow-server}
proxy_config=${ELBOW_PROXY_CONFIG:-deploy/haproxy.cfg}
any_replica=127.0.0.99
pids=()

# Replicas are numbered from 2, as their addresses are.
start_replica() {
  host=127.0.0.$1 launch_server "$server" --threads=1 --drain_delay=2s "${replica_flags[@]}"
  pids[$1]=$server_pid
}

# publish REPLICA...: what DNS answers from now on.
publish() {
  { printf '127.0.0.%s elbow\n' "$@" && echo "$any_replica any"; } >"$scratch/hosts"
  [[ -z ${dns_pid:-} ]] || kill -HUP "$dns_pid"
}

start_dns() {
  dnsmasq --keep-in-foreground --conf-file=/dev/null --pid-file= --no-resolv --no-hosts \
    --user="$(id -un)" --local=/elbow/any/ --listen-address=127.0.0.1 --bind-interfaces \
    --port="$dns_port" --addn-hosts="$scratch/hosts" &
  dns_pid=$!
}

# Stands in for a Kubernetes Service: it passes TCP to the replicas that are ready, and needs no DNS.
start_any_replica() {
  local port
  {
    printf '%s\n' defaults 'mode tcp' 'timeout connect 1s' 'timeout client 1m' 'timeout server 1m' \
      'option httpchk GET /healthz' 'option redispatch 1' \
      "default-server check port $http_port inter 200ms fall 1 rise 1"
    for port in "$grpc_port" "$http_port"; do
      printf '%s\n' "listen any$port" "bind $any_replica:$port"
      seq 2 7 | sed "s/.*/server r& 127.0.0.&:$port/"
    done
  } >"$scratch/any.cfg"
  haproxy -db -f "$scratch/any.cfg" &>"$scratch/any.log" &
}

proxy_metric() { get "$probe_port" /metrics | awk -v name="$1" '$1 == name { print $2 }'; }
proxy_uses() { [[ $(proxy_metric 'haproxy_backend_active_servers{proxy="grpc"}') == "$1" ]]; }
found_all() {
  [[ -e $scratch/haproxy.log ]] && (($(grep -c 'Server grpc/elbow.* is UP' "$scratch/haproxy.log") >= 3))
}

# start_cluster [REPLICA FLAG...]: the proxy is at $proxy.
start_cluster() {
  replica_flags=("$@")
  grpc_port=$(free_port) http_port=$(free_port) probe_port=$(free_port) dns_port=$(free_port)
  proxy=127.0.0.1:$grpc_port
  local replica defaults
  for replica in 2 3 4; do start_replica $replica; done
  publish 2 3 4
  start_dns
  # The addresses change, and HAProxy's default of 30 s for holding an answer is sped up.
  defaults=$(printf '\\n hold %s '"${dns_seconds}s" nx other refused timeout)
  sed -E -e "s/parse-resolv-conf/nameserver local 127.0.0.1:$dns_port$defaults/" \
    -e "s/bind :/bind 127.0.0.1:/" \
    -e "s/\b50051\b/$grpc_port/; s/\b8080\b/$http_port/; s/\b8404\b/$probe_port/" \
    "$proxy_config" >"$scratch/haproxy.cfg"
  ELBOW_REPLICAS=elbow haproxy -db -f "$scratch/haproxy.cfg" &>"$scratch/haproxy.log" &
  wait_until "HAProxy to find the replicas" found_all
}

# calls REPLICA CODE
calls() {
  host=127.0.0.$1 get "$http_port" /metrics |
    awk -v code="\"$2\"" '/^elbow_calls_total/ && index($1, code) { n += $2 } END { print n + 0 }'
}
has_served() { (($(calls "$1" OK) >= $2)); }
wait_for_traffic() {
  local i
  for i; do wait_until "calls at replica $i" has_served "$i" $(($(calls "$i" OK) + 20)); done
}
