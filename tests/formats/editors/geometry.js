// Points are { x, y }, lines and outlines are lists of points, and boxes are { x, y, width, height }.
export const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
export const segments = (line) => line.slice(1).map((b, i) => [line[i], b]);
export const length = (line) => segments(line).reduce((sum, [a, b]) => sum + distance(a, b), 0);
export const ends = (line) => [line[0], line.at(-1)];
export const closed = (outline) => [...outline, outline[0]];
export const centre = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });
export const grown = ({ x, y, width, height }, by) => ({
  x: x - by,
  y: y - by,
  width: width + 2 * by,
  height: height + 2 * by,
});

export function boxOf(points) {
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
}

// `corners` are shares of the box, which is then turned about its centre.
export function placed(box, corners, radians = 0) {
  const [middle, cos, sin] = [centre(box), Math.cos(radians), Math.sin(radians)];
  return corners.map(([u, v]) => {
    const [dx, dy] = [(u - 0.5) * box.width, (v - 0.5) * box.height];
    return { x: middle.x + dx * cos - dy * sin, y: middle.y + dx * sin + dy * cos };
  });
}
export const RECTANGLE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
export const DIAMOND = [
  [0.5, 0],
  [1, 0.5],
  [0.5, 1],
  [0, 0.5],
];
export const ELLIPSE = Array.from({ length: 48 }, (_, i) =>
  [Math.cos, Math.sin].map((f) => 0.5 + f((i * Math.PI) / 24) / 2),
);

export function toLine(p, line) {
  return Math.min(
    ...segments(line).map(([a, b]) => {
      const [dx, dy] = [b.x - a.x, b.y - a.y];
      const share = ((p.x - a.x) * dx + (p.y - a.y) * dy) / (dx * dx + dy * dy || 1);
      const t = Math.min(1, Math.max(0, share));
      return distance(p, { x: a.x + t * dx, y: a.y + t * dy });
    }),
  );
}

export const toBox = (p, { x, y, width, height }) =>
  Math.hypot(Math.max(x - p.x, 0, p.x - x - width), Math.max(y - p.y, 0, p.y - y - height));

// Points about a unit apart.
export const samples = (line) =>
  segments(line)
    .flatMap(([a, b]) => {
      const count = Math.ceil(distance(a, b));
      return Array.from({ length: count }, (_, i) => ({
        x: a.x + ((b.x - a.x) * i) / count,
        y: a.y + ((b.y - a.y) * i) / count,
      }));
    })
    .concat(line.slice(-1));

export const gap = (line, box) =>
  samples(line).reduce((least, p) => Math.min(least, toBox(p, box)), Infinity);
export const meets = (line, box) => box.width > 0 && box.height > 0 && gap(line, box) === 0;
export const overlap = (a, b) =>
  Math.min(a.x + a.width, b.x + b.width) > Math.max(a.x, b.x) &&
  Math.min(a.y + a.height, b.y + b.height) > Math.max(a.y, b.y);
export const apart = (a, b) =>
  Math.max(...a.map((p) => toLine(p, b)), ...b.map((p) => toLine(p, a)));

// Negative outside.
export function depth(p, outline) {
  const rim = closed(outline);
  const passed = segments(rim).filter(
    ([a, b]) => a.y > p.y !== b.y > p.y && p.x < a.x + ((b.x - a.x) * (p.y - a.y)) / (b.y - a.y),
  );
  return (passed.length % 2 ? 1 : -1) * toLine(p, rim);
}

export function crossings(first, second) {
  const side = (p, [a, b]) =>
    ((b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x)) / distance(a, b);
  const straddles = (run, other) => {
    const sides = run.map((p) => side(p, other));
    return Math.min(...sides) < -1 && Math.max(...sides) > 1;
  };
  return segments(first).flatMap((a) =>
    segments(second).filter((b) => straddles(a, b) && straddles(b, a)),
  ).length;
}

// The ends and true bends.
export function corners(line) {
  const kept = line.filter((p, i) => i === 0 || distance(p, line[i - 1]) > 0.1);
  return kept.filter(
    (p, i) => i === 0 || i === kept.length - 1 || toLine(p, [kept[i - 1], kept[i + 1]]) > 0.1,
  );
}
