#!/usr/bin/env bash
# The elbow command, with no server.
set -euo pipefail
source tests/command/lib.sh

expect "help" "$(elbow route --help | head -c 18)" "Usage: elbow route"
expect "version" "$(elbow --version | grep -cE '^elbow [0-9]+\.[0-9]+\.[0-9]+$')" 1
exits 2 "give a command"
exits 2 'did you mean "route"?' rout flowchart.json
exits 2 'did you mean "--server"?' route flowchart.json --sever=x
exits 2 "give a file" route
exits 2 "an output goes after -o" route flowchart.json out.svg
exits 2 "-o needs a value" route flowchart.json -o
exits 2 "--token_file needs --server" route flowchart.json --token_file=t
exits 2 'cannot write "png" files' route flowchart.json -o out.png
exits 2 "within a picture" route small.drawio.svg -o small.drawio.svg
exits 2 "--page=all needs a drawing" route shop.drawio --page=all
exits 1 "cannot read missing.json: No such file" route missing.json
exits 1 "Is a directory" route .
exits 1 'standard input: line 1, shaeps: unknown field' route - <<<'{"shaeps": []}'
exits 1 "margin" route - <<<'{"options": {"margin": -1}}'
exits 1 "draw.io output needs draw.io input" route service.excalidraw -o out.drawio
exits 1 'no page "3"; there are 2 pages, 1 "Shop", 2 "Packed"' scene shop.drawio --page=3

expect "routes come in the scene's order" \
  "$(elbow route flowchart.json | jq -c '[.routes[].connector]')" \
  "$(jq -c '[.connectors[].id]' flowchart.json)"
expect "the sample is clear" \
  "$(elbow route flowchart.json | jq -r '[.routes[].outcome] | unique[]')" OUTCOME_CLEAR
expect "standard input" "$(routes - <flowchart.json)" "$(routes flowchart.json)"
expect "an empty scene" "$(elbow route - <<<'{}' | jq -c .routes)" "[]"
expect "the printed scene routes as its drawing does" \
  "$(elbow scene shop.drawio --page=Packed | routes -)" "$(routes shop.drawio --page=2)"
exits 0 'connector "c" is invalid' route - -o out.json <<<'{"connectors": {"id": "c"}}'
elbow route flowchart.json -o out.SVG
expect "a picture" "$(grep -c 'class="route' out.SVG)" "$(jq '.connectors | length' flowchart.json)"
expect "--format" "$(elbow route flowchart.json --format=svg)" "$(cat out.SVG)"

exits 0 "rerouted 6 connectors; 1 needed no change; left 1 arrow alone" \
  route service.excalidraw -o out.excalidraw
exits 0 "rerouted 0 connectors; 7 needed no change" route out.excalidraw -o again.excalidraw
cmp out.excalidraw again.excalidraw
exits 0 "left 1 other page alone" route shop.drawio -o out.drawio
expect "the other page is kept" "$(grep Packed out.drawio)" "$(grep Packed shop.drawio)"
exits 0 'page 2 "Packed": rerouted 1 connector;' route shop.drawio --page=all -o all.drawio

exits 0 "rerouted" route shop.drawio -o out.xml
cmp out.xml out.drawio
exits 1 "Obsidian" route - <<<$'---\nexcalidraw-plugin: parsed\n---'

exits 1 'would mend arrow "query" ("SQL" from "Web"): through the shape "cache"' \
  mend service.excalidraw --check -o unwritten.excalidraw
expect "a check writes nothing" "$(find . -name 'unwritten*')" ""
exits 0 'mended arrow "query"' mend service.excalidraw -o mended.excalidraw
exits 0 "would mend 0 connectors" mend mended.excalidraw --check
exits 0 'page 2 "Packed": mended' mend shop.drawio -o mended.drawio
expect "mended routes say which were kept" \
  "$(elbow mend service.excalidraw --only=query | jq -c '[.routes[] | select(.kept | not).connector]')" '["query"]'
expect "--current" \
  "$(elbow scene service.excalidraw --current | jq -c '.connectors[0] | [.style, .currentRoute]')" \
  '["STYLE_CURVED",[{"x":124,"y":30},{"x":396,"y":30}]]'
elbow scene service.excalidraw --current -o current.json
exits 1 'would mend connector "query"' mend current.json --check
exits 0 "would mend 0 connectors; 1 needed no change" mend current.json --check --only=pinned
exits 0 "rerouted 2 connectors; 0 needed" route service.excalidraw --only=query --only=half -o two.excalidraw
exits 1 '--only names "qeury"' route service.excalidraw --only=half,qeury
expect "--style" "$(elbow route flowchart.json --style=curved | jq '[.routes[].path] | all')" true
exits 2 'did you mean "curved"?' route flowchart.json --style=curvy
exits 2 "--check does not go with elbow route" route flowchart.json --check
jq -n '{elements: [range(9) | {type: "arrow", id: "a\(.)", y: (. * 50), width: 90}]}' >loose.excalidraw
exits 0 "left 9 arrows as they were: they are loose" mend loose.excalidraw --check

cp shop.drawio kept.drawio
exits 1 "would replace the diagram" route flowchart.json -o ./flowchart.json
exits 1 "No such file" route shop.drawio -o nowhere/out.drawio
exits 1 "No space left" route flowchart.json -o /dev/full
(ulimit -f 1 && exits 1 "File too large" route shop.drawio -o shop.drawio)
cmp shop.drawio kept.drawio
expect "no temporary file is left" "$(find . -name '.elbow-*')" ""

chmod 640 shop.drawio
ln -s shop.drawio link.drawio
exits 0 "rerouted" route link.drawio -o link.drawio
cmp shop.drawio out.drawio
expect "the link and the mode are kept" "$(readlink link.drawio) $(stat -c %a shop.drawio)" \
  "shop.drawio 640"
