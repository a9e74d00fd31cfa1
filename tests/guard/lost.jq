# Lists what $released[0], the release's scene of a drawing, holds and the input lacks.

def place: {shape, point, pinned: has("anchor")};
def facts:
  [(.shapes[] | {id, x, y, width, height, rotation}),
   (.connectors[] | {id, source: (.source | place), target: (.target | place),
                     labels: [.labels[]? | .position // 0.5]})];

($released[0] | facts) - facts
