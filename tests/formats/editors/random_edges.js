// A draw.io page of pairs of shapes, each joined by an edge of a random style.
export function randomEdges(seed, count) {
  let state = seed;
  const below = (n) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * n);
  };
  const pick = (...choices) => choices[below(choices.length)];
  const rarely = (...choices) => (below(5) ? '' : pick(...choices));
  const cells = [];
  for (let i = 0; i < count; i++) {
    // On a grid, so that sides and centres often line up.
    const grid = pick(1, 10, 10, 40);
    const place = (origin) => origin + grid * below(320 / grid);
    const at = () => `x="${place((i % 30) * 600)}" y="${place(Math.floor(i / 30) * 600)}"`;
    for (const id of [`a${i}`, `b${i}`]) {
      const style = [
        pick('', '', 'ellipse', 'rhombus'),
        rarely('direction=north', 'direction=west', 'flipH=1', 'rotation=30', 'perimeterSpacing=6'),
        rarely('portConstraint=eastwest', 'portConstraint=north', 'portConstraint=west'),
      ];
      cells.push(`<mxCell id="${id}" vertex="1" parent="1" style="${style.filter(Boolean).join(';')}">
        <mxGeometry ${at()} width="${pick(40, 80, 120)}" height="${pick(40, 60)}" as="geometry"/></mxCell>`);
    }
    const pin = (key) => {
      const [x, y] = pick([0, 0.5], [1, 0.5], [0.5, 0], [0.5, 1], [0.25, 1], [0, 0.75], [1, 0]);
      return pick('', `${key}X=${x};${key}Y=${y};${rarely(`${key}Perimeter=0`, `${key}Dx=5`)}`);
    };
    const name = pick(
      'orthogonal',
      'orthogonal',
      'orthogonal',
      'elbow',
      'segment',
      'entityRelation',
      '',
    );
    const style = [
      name && `edgeStyle=${name}EdgeStyle`,
      pick('', 'elbow=vertical'),
      pick('', 'jettySize=auto;orthogonalLoop=1'),
      rarely('endSize=16', 'targetPerimeterSpacing=8', 'sourceJettySize=30'),
      pin('exit'),
      pin('entry'),
    ];
    const waypoints = Array.from({ length: pick(0, 0, 0, 1, 2, 3) }, () => `<mxPoint ${at()}/>`);
    const target = below(8) ? `target="b${i}"` : pick(`target="a${i}"`, '');
    cells.push(`<mxCell id="e${i}" edge="1" parent="1" source="a${i}" ${target} style="${style.filter(Boolean).join(';')}">
      <mxGeometry relative="1" as="geometry"><mxPoint ${at()} as="targetPoint"/><Array as="points">${waypoints.join('')}</Array></mxGeometry></mxCell>`);
  }
  return `<mxGraphModel><root><mxCell id="0"/><mxCell id="1" parent="0"/>${cells.join('\n')}</root></mxGraphModel>`;
}
