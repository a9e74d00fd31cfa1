# shellcheck shell=bash
# Uses each command, flag and HTTP route. Sourced after tests/lib.sh, in a copy of ../files, with the
# programs on PATH and this folder in $programs.

ends='[.routes[].points[] | [.x, .y]]' line='[[100,30],[300,30]]'

for program in elbow elbow-server elbow-load; do
  for flag in -h --help; do "$program" $flag | grep "^Usage: $program" >/dev/null; done
  "$program" --version | grep -E "^$program [0-9]+\.[0-9]+\.[0-9]+$" >/dev/null
done
for program in elbow-server elbow-load; do
  expect "$program's flags and their defaults" \
    "$(grep -vxFf <("$program" --help | sed 's/^ *//') "$programs/$program.flags")" ''
done

expect "elbow route" "$(elbow route pair.json | jq -c "$ends")" "$line"
expect "elbow scene" "$(elbow scene - <pair.json | jq -c '[.shapes[].id]')" '["a","b"]'
elbow route pair.json -o out.svg
grep -q '<svg' out.svg
elbow route pair.json --output=out.txt --format=json
expect "--output and --format" "$(jq -c "$ends" out.txt)" "$line"
elbow route service.excalidraw -o out.excalidraw 2>/dev/null
grep -q '"excalidraw"' out.excalidraw
elbow route shop.drawio --page=all -o out.drawio 2>/dev/null
grep -q '<mxfile' out.drawio
expect "--page" "$(elbow scene shop.drawio --page=2)" "$(elbow scene shop.drawio --page=Packed)"
expect "exit statuses" "$(elbow route missing 2>/dev/null || echo $?; elbow 2>/dev/null || echo $?)" $'1\n2'

mkdir site
echo '<p>' >site/index.html
ELBOW_MAX_SHAPES=50 start_server elbow-server --cors_origins=https://a.example --static_dir=site \
  --threads=1 --cache_mb=16 --max_calls=64 --max_pending_mb=64 --max_queue_wait=10s \
  --default_deadline=20s --stall_timeout=10s --drain_delay=1ms --drain_timeout=5s \
  --max_request_mb=1 --max_connectors=100 --max_id_bytes=64 --max_vias=4 --max_labels=4 \
  --max_fixed_points=16 --log_format=json --log_level=debug
expect "GET /healthz" "$(get "$http_port" /healthz)" ok
expect "GET /" "$(get "$http_port" /)" '<p>'
expect "GET /metrics" \
  "$(grep -vxFf <(get "$http_port" /metrics | cut -d ' ' -f 1) "$programs/metrics")" ''
expect "POST /v1/route" "$(jq '{scene: .}' pair.json |
  get "$http_port" /v1/route --data-binary @- --dump-header headers -H 'x-request-id: r1' \
    -H 'grpc-timeout: 20S' -H 'x-canvas-id: c' -H 'origin: https://a.example' | jq -c "$ends")" "$line"
grep -qi '^x-request-id: r1' headers
grep -qi '^access-control-allow-origin: https://a.example' headers
expect "an environment variable" "$(jq -n '{scene: {shapes: [range(51) | {id: tostring}]}}' |
  get "$http_port" /v1/route --data-binary @- --write-out '%{http_code}')" 413
# An empty scene, in a gRPC-Web frame.
printf '\0\0\0\0\2\n\0' >frame
get "$http_port" /elbow.v1.RouterService/Route --data-binary @frame \
  -H 'content-type: application/grpc-web+proto' | grep -a 'grpc-status: *0' >/dev/null
base64 -w 0 frame | get "$http_port" /elbow.v1.RouterService/Route --data-binary @- \
  -H 'content-type: application/grpc-web-text' | base64 -d | grep -a 'grpc-status: *0' >/dev/null
echo "ok: gRPC-Web"
expect "elbow-load" "$(elbow-load --server="127.0.0.1:$grpc_port" --duration=0.5s --json \
  --scene=canvas:5,tangle:5,hub:5,mess:5,pair.json --canvases=5 --collaborators=2 --fps=20 --edits=3 \
  --opens=4 --repeats=4 --health_checks=4 --checks=2 --timeout=30s --attempts=5 --seed=2 2>/dev/null |
  jq -c '[.checked, .wrong, .lost, (.requests.drag.latency_ms.p99 > 0)]')" '[2,0,0,true]'
stop_server

openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test \
  -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem 2>/dev/null
echo sesame >token
address=127.0.0.1:$(free_port)
elbow-server --listen="$address" --tls_cert=cert.pem --tls_key=key.pem --tls_client_ca=cert.pem \
  --token_file=token 2>secure.log &
server_pid=$!
secure=(--server="$address" --timeout=30s --tls --tls_ca=cert.pem --tls_cert=cert.pem
  --tls_key=key.pem --token_file=token)
wait_until "the server" elbow route pair.json "${secure[@]}" -o out.json
expect "elbow with TLS and a token" "$(jq -c "$ends" out.json)" "$line"
expect "elbow-load with TLS and a token" \
  "$(elbow-load "${secure[@]}" --scene=hub:5 --drag=hub --duration=0.2s --json 2>/dev/null | jq .lost)" 0
stop_server
