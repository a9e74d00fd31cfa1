# Lists what $released[0], the release's scene of a drawing, holds and the input lacks.

def place: {shape, point, pinned: has("anchor")};
def facts:
  [(.shapes[] | {id, x, y, width, height, rotation}),
   (.connectors[] | {id, source: (.source | place), target: (.target | place),
                     labels: [.labels[]? | .position // 0.5]})];

# A file does not store where a shape's caption lies. That is worked out, and may be corrected by
# less than a line of text.
def same_caption($other):
  (.id | endswith("/label")) and del(.y) == ($other | del(.y)) and (.y - $other.y | fabs) <= 8;

facts as $now | ($released[0] | facts) - $now | map(select(any(same_caption($now[]); .) | not))
