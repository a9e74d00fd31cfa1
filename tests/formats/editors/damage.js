// Finds the ways in which a page has become worse, from what its editor draws before and after.
//
// A view has four maps, by id:
//   shapes  { outline }
//   texts   { box, free }
//   arrows  { points, line, ends, heads, inside, kind, frozen }, where `ends` are ids of shapes
//   labels  { box, arrow, sideways, align }
import {
  apart,
  boxOf,
  centre,
  corners,
  crossings,
  depth,
  distance,
  ends,
  gap,
  grown,
  length,
  meets,
  overlap,
  samples,
  toBox,
  toLine,
} from './geometry.js';

const pairs = (list) => list.flatMap((a, i) => list.slice(i + 1).map((b) => [a, b]));
const isContainer = (view, { outline }) =>
  Object.values(view.shapes).some(
    (other) => other.outline !== outline && other.outline.every((p) => depth(p, outline) > 0),
  );

// What is wrong with one view, as sentences.
export function faults(view) {
  const found = [];
  const arrows = Object.entries(view.arrows);
  const solids = Object.entries(view.shapes).filter(([, shape]) => !isContainer(view, shape));
  for (const [id, arrow] of arrows) {
    const points = samples(arrow.line);
    for (const [name, { outline }] of solids) {
      const box = boxOf(outline);
      const holds = (p) => toBox(p, box) === 0 && depth(p, outline) > 3;
      if (!ends(arrow.line).some(holds) && points.some(holds))
        found.push(`${id} goes through the shape ${name}`);
    }
    for (const [name, { box }] of Object.entries(view.texts)) {
      if (!arrow.ends.includes(name) && meets(arrow.line, grown(box, -3)))
        found.push(`${id} goes through the text ${name}`);
    }
  }
  for (const [id, label] of Object.entries(view.labels)) {
    const box = grown(label.box, -3);
    const own = view.arrows[label.arrow];
    for (const [name, { outline }] of solids) {
      if (
        (overlap(box, boxOf(outline)) &&
          samples([...outline, outline[0]])
            .concat(centre(boxOf(outline)))
            .some((p) => toBox(p, box) === 0)) ||
        depth(centre(box), outline) > 0
      ) {
        found.push(`the label ${id} covers the shape ${name}`);
      }
    }
    for (const [name, { line }] of arrows) {
      if (name !== label.arrow && meets(line, box))
        found.push(`the label ${id} is struck by ${name}`);
    }
    if (samples(own.line).filter((p) => toBox(p, box) === 0).length > length(own.line) / 2)
      found.push(`the label ${id} hides its arrow`);
  }
  for (const [[a, first], [b, second]] of pairs(Object.entries(view.labels))) {
    if (overlap(grown(first.box, -2), grown(second.box, -2)))
      found.push(`the labels ${a} and ${b} overlap`);
  }
  return found;
}

const nearest = ({ arrows }, box) =>
  Object.entries(arrows)
    .map(([id, { line }]) => ({ id, away: gap(line, box) }))
    .sort((a, b) => a.away - b.away);

function* lostCompanions(before, after) {
  for (const [id, { box, free }] of Object.entries(before.texts)) {
    const [was, next] = nearest(before, box);
    const beside =
      was &&
      was.away <= 20 &&
      ends(before.arrows[was.id].line).every((p) => toBox(p, box) > was.away + 5);
    if (!free || !beside || next?.away < was.away + 3) continue;
    const owner = Object.values(before.shapes).some(
      (shape) =>
        depth(centre(box), shape.outline) > 0 &&
        (!isContainer(before, shape) ||
          ends(before.arrows[was.id].line).every((p) => depth(p, shape.outline) < 0)),
    );
    if (
      !owner &&
      gap(after.arrows[was.id].line, after.texts[id].box) >
        Math.min(was.away + 15, nearest(after, after.texts[id].box)[0].away + 3)
    ) {
      yield `the caption ${id} has lost ${was.id}`;
    }
  }
  for (const [id, arrow] of Object.entries(before.arrows)) {
    for (const [e, tip] of ends(arrow.line).entries()) {
      if (
        arrow.ends[e] ||
        Object.values(before.shapes).some(({ outline }) => Math.abs(depth(tip, outline)) < 12)
      )
        continue;
      const hosts = Object.keys(before.arrows).filter(
        (host) => host !== id && toLine(tip, before.arrows[host].line) < 3,
      );
      const now = ends(after.arrows[id].line)[e];
      if (hosts.length && hosts.every((host) => toLine(now, after.arrows[host].line) > 6))
        yield `${id} no longer ends on ${hosts[0]}`;
    }
  }
}

function* changedArrows(before, after) {
  const isBar = (id) => {
    const { width, height } = boxOf(before.shapes[id]?.outline ?? []);
    return width > 0 && width <= 20 && height >= 5 * width;
  };
  for (const [id, was] of Object.entries(before.arrows)) {
    const now = after.arrows[id];
    if (was.ends.some((end, e) => before.shapes[end] && end !== now.ends[e]))
      yield `${id} joins other shapes`;
    if (apart(was.line, now.line) < 1) continue;
    if (was.frozen) yield `${id} must not change`;
    if (was.ends.every(isBar)) yield `the message ${id} has moved`;
    for (const [e, tip] of ends(now.line).entries()) {
      const old = ends(was.line)[e];
      if (was.inside?.[e] && (!now.inside[e] || distance(tip, old) > 1))
        yield `${id} no longer points inside ${was.ends[e]}`;
      const run = ({ points }) =>
        length(e ? corners(points).slice(-2) : corners(points).slice(0, 2));
      if (
        !now.kind.startsWith('curved') &&
        run(now) < 0.9 * Math.min(run(was), was.heads[e] * (was.inside ? 1 : 1.5))
      ) {
        yield `the head of ${id} has no room`;
      }
      const outline = before.shapes[was.ends[e]]?.outline;
      if (
        outline &&
        -depth(tip, outline) > Math.max(-depth(old, outline) + 2, now.inside ? 12 : 3) &&
        depth(old, outline) > -25
      ) {
        yield `${id} ends in the air by ${was.ends[e]}`;
      }
    }
  }
}

function* changedEnds(before, after) {
  const all = Object.keys(before.arrows).flatMap((id) => [
    [id, 0],
    [id, 1],
  ]);
  const tip = (view, [id, e]) => ends(view.arrows[id].points)[e];
  const shape = ([id, e], far = 0) => before.arrows[id].ends[e ^ far];
  const head = ([id, e]) => before.arrows[id].heads[e];
  const lead = ([id, e]) => {
    const points = corners(before.arrows[id].points);
    const [a, b] = e ? [points.at(-1), points.at(-2)] : points;
    return Math.round(50 * Math.atan2(b.y - a.y + 1e-6, b.x - a.x));
  };
  for (const [a, b] of pairs(all.filter((end) => shape(end)))) {
    if (shape(a) !== shape(b) || a[0] === b[0]) continue;
    const [was, is] = [before, after].map((view) => distance(tip(view, a), tip(view, b)));
    if (
      was < 1 &&
      is > 2 &&
      lead(a) === lead(b) &&
      shape(a, 1) !== shape(b, 1) &&
      !head(a) === !head(b)
    ) {
      yield `${a[0]} and ${b[0]} no longer share a trunk`;
    }
    if (was >= Math.min(head(a), head(b)) && is > 0.5 && is < Math.min(head(a), head(b)) - 3)
      yield `the heads of ${a[0]} and ${b[0]} overlap`;
  }
}

function* changedLabels(before, after) {
  for (const [id, was] of Object.entries(before.labels)) {
    const now = after.labels[id];
    const [old, line] = [before, after].map((view) => view.arrows[was.arrow].line);
    if (gap(line, now.box) > gap(old, was.box) + 12)
      yield `the label ${id} has strayed from its arrow`;
    for (const [e, head] of before.arrows[was.arrow].heads.entries()) {
      const covers = (tips, box) => gap(tips, box) === 0 && toBox(ends(tips)[e], box) < head - 3;
      if (covers(line, now.box) && !covers(old, was.box)) yield `the label ${id} hides a head`;
    }
    if (now.sideways !== was.sideways || now.align !== was.align)
      yield `the label ${id} has lost its offset`;
  }
}

const crossingCount = ({ arrows }) =>
  pairs(Object.values(arrows)).reduce((sum, [a, b]) => sum + crossings(a.line, b.line), 0);
const isSquare = ({ line }) =>
  line.slice(1).every((p, i) => Math.min(Math.abs(p.x - line[i].x), Math.abs(p.y - line[i].y)) < 1);

export function damage(before, after, { mended }) {
  const old = new Set(faults(before));
  const found = [
    ...faults(after).filter((fault) => !old.has(fault)),
    ...lostCompanions(before, after),
    ...changedArrows(before, after),
    ...changedEnds(before, after),
    ...changedLabels(before, after),
  ];
  // Going round a shape, or turning a slope into steps, may need a crossing.
  if (
    old.size === 0 &&
    Object.values(before.arrows).every(isSquare) &&
    crossingCount(after) > crossingCount(before)
  ) {
    found.push('there are more crossings');
  }
  for (const [id, { kind }] of Object.entries(before.arrows)) {
    const now = after.arrows[id].kind;
    if (mended && now !== kind && !(kind.startsWith('curved') && now.startsWith('curved')))
      found.push(`${id} is no longer ${kind}`);
  }
  return found;
}
