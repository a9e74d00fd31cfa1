# From [{name, ms, others: [ms or null, ...]}] to a Markdown table.
def figure: if . >= 100 then round elif . >= 1 then (. * 10 | round) / 10 else (. * 1000 | round) / 1000 end;
def row: "| \(join(" | ")) |";
def geometric_mean: if length == 0 then "none" else "\(map(log) | add / length | exp | figure)×" end;

["WebAssembly", "with its JavaScript", "libavoid", "libavoid at its best", "smart-edge"] as $others |
(["Scene", "Elbow", $others[]] | row),
(["---", "---", ($others[] | "---")] | row),
(.[] | .ms as $ms | ["`\(.name)`", "\($ms | figure) ms",
  (.others[] | if . then "\(figure) ms (\(. / $ms | figure)×)" else "no answer in 30 s" end)] | row),
(["Geometric mean", "", (range($others | length) as $i | map((.others[$i] // empty) / .ms) | geometric_mean)] | row)
