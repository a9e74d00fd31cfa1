// What must be true of each file in ../drawings, once it is rerouted or mended, as its editor draws it.
// The drawings and these results are model-labelled.
import {
  apart,
  boxOf,
  closed,
  corners,
  crossings,
  distance,
  ends,
  gap,
  length,
  meets,
  overlap,
  samples,
  segments,
  toBox,
  toLine,
} from './geometry.js';

const at = (p, x, y, within = 1) => distance(p, { x, y }) <= within;
const all = (map) => Object.values(map);
const last = ({ line }) => line.at(-1);
const clearOf = (shapes, { box }) =>
  all(shapes).every(({ outline }) => !overlap(box, boxOf(outline)));
const unchanged = (view, { before, notes }) =>
  apart(view.arrows.e.points, before.arrows.e.points) === 0 &&
  view.arrows.e.kind === before.arrows.e.kind &&
  notes.includes('left arrow "e"');

export const STYLES = { 'straight-star.drawio': 'keep' };

export const EXPECTED = {
  'bus-backbone.drawio': ({ arrows }) => all(arrows).every((e) => Math.abs(last(e).y - 150) <= 3),
  'crossing-added.drawio': ({ arrows }) =>
    all(arrows).every((a) => all(arrows).every((b) => crossings(a.line, b.line) === 0)),
  'edge-on-edge.drawio': ({ arrows }) => toLine(arrows.stub.line[0], arrows.main.line) <= 2,
  'frame-title.excalidraw': ({ arrows }) =>
    !meets(arrows.e.line, { x: 0, y: 130, width: 180, height: 20 }),
  'free-caption.drawio': ({ arrows, texts }) => gap(arrows.e.line, texts.cap.box) <= 20,
  'heads-overlap.drawio': ({ arrows }) => distance(last(arrows.e1), last(arrows.e2)) >= 16,
  'inside-binding.excalidraw': ({ arrows }) => at(last(arrows.e), 520, 60) && arrows.e.inside[1],
  'label-align.drawio': ({
    labels: {
      e: { box },
    },
  }) => box.x >= 80 && box.x + box.width <= 200,
  'label-hides-head.excalidraw': ({ arrows, labels }) =>
    ends(arrows.e.line).every((p) => toBox(p, labels.l.box) >= 25),
  'label-moved.excalidraw': async (_, { nudge }) => {
    const { labels } = await nudge(['b', 'd']);
    return !overlap(labels.le.box, labels.lf.box);
  },
  'label-no-room.drawio': ({ arrows, labels: { back }, shapes }) =>
    clearOf(shapes, back) &&
    !meets(arrows.go.line, back.box) &&
    all(arrows).every((e) => toBox(last(e), back.box) >= 7),
  'label-offset.drawio': ({ arrows, labels }) =>
    labels.e.sideways === 12 && !meets(arrows.e.line, labels.e.box),
  'label-struck.excalidraw': ({ arrows, labels }) =>
    !meets(arrows.e2.line, labels.l1.box) && !meets(arrows.e1.line, labels.l2.box),
  'lane-title.drawio': ({ arrows, texts }) => !meets(arrows.e.line, texts.lane.box),
  'leader-line.excalidraw': ({ arrows }) => toLine(last(arrows.leader), arrows.e.line) <= 2,
  'line-icon.excalidraw': ({ arrows, shapes }) => !meets(arrows.e.line, boxOf(shapes.g.outline)),
  'locked-layer.drawio': unchanged,
  'loop-label.excalidraw': ({ arrows: { e }, labels }) =>
    samples(e.line).filter((p) => toBox(p, labels.l.box) > 0).length >= length(e.line) / 2,
  'marker-stub.drawio': ({ arrows }) =>
    ends(segments(corners(arrows.e.line))).every((run) => length(run) >= 30),
  'multiplicity.drawio': ({ labels, shapes }) =>
    clearOf(shapes, labels.m0) && clearOf(shapes, labels.m1),
  'open-sided.drawio': ({ arrows }) =>
    [last(arrows.e1), arrows.e2.line[0]].every(({ y }) => Math.abs(Math.abs(y - 140) - 20) < 0.1),
  'pair-swapped.excalidraw': ({ arrows: { p, q }, texts: { request, reply } }) =>
    gap(q.line, request.box) < gap(p.line, request.box) &&
    gap(p.line, reply.box) < gap(q.line, reply.box),
  'perimeter-spacing.drawio': ({ arrows }) =>
    at(arrows.e.line[0], 100, 20) && at(last(arrows.e), 220, 20),
  'plain-sequence.drawio': ({ arrows: { la, lb, m1, m2, m3 } }) =>
    last(m1).y < last(m2).y &&
    last(m2).y < last(m3).y &&
    la.line.every(({ x }) => x === 50) &&
    lb.line.every(({ x }) => x === 350),
  'slanted-outline.drawio': ({ arrows, shapes }) =>
    all(arrows).every((e) => toLine(last(e), closed(shapes[e.ends[1]].outline)) <= 2),
  'straight-star.drawio': ({ arrows }, { before }) =>
    Object.entries(arrows).every(
      ([id, e]) => e.points.length === 2 && e.kind === before.arrows[id].kind,
    ),
  'text-near-pin.drawio': ({ arrows, texts }) => !meets(arrows.e.line, texts.t.box),
  'tree-bus.drawio': ({ arrows }) =>
    new Set(all(arrows).map(({ line }) => corners(line)[1].y)).size === 1 &&
    all(arrows).every(
      (e, i) =>
        at(e.line[0], 300, 50) && at(last(e), 60 + 160 * i, 140) && corners(e.line).length === 4,
    ),
  'two-point-shape.drawio': unchanged,
};
