#!/usr/bin/env bash
# The elbow command, against real servers.
# shellcheck disable=SC2154 # start_server sets grpc_port.
set -euo pipefail
source tests/command/lib.sh

wanted=$(routes flowchart.json)

start_server elbow-server
server=--server=127.0.0.1:$grpc_port
expect "a server gives the same routes and hash" "$(routes flowchart.json "$server")" "$wanted"
exits 1 "margin" route - "$server" <<<'{"options": {"margin": -1}}'
stop_server
exits 1 "UNAVAILABLE" route flowchart.json "$server"

openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test \
  -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem 2>/dev/null
echo "a-token-for-the-test" >token
address=127.0.0.1:$(free_port)
elbow-server --listen="$address" --tls_cert=cert.pem --tls_key=key.pem --tls_client_ca=cert.pem \
  --token_file=token 2>secure.log &
secure=(flowchart.json --server="$address" --tls_ca=cert.pem)
identity=(--tls_cert=cert.pem --tls_key=key.pem)
wait_until "the server" elbow route "${secure[@]}" "${identity[@]}" --token_file=token -o out.json
expect "mutual TLS and a token" "$(routes "${secure[@]}" "${identity[@]}" --token_file=token)" "$wanted"
exits 1 "UNAUTHENTICATED" route "${secure[@]}" "${identity[@]}"
exits 1 "UNAVAILABLE" route "${secure[@]}" --token_file=token
exits 1 "cannot read missing" route "${secure[@]}" --token_file=missing
