import { Canvas, connect } from '@elbow/client';

const canvas = new Canvas(connect('http://127.0.0.1:50051'));
const box = (id, x, y) => ({ id, x, y, width: 100, height: 60 });
const arrow = { id: 'ab', source: { shape: 'a' }, target: { shape: 'b' } };
await canvas.update({ shapes: [box('a', 0, 0), box('b', 300, 0)], connectors: [arrow] });
console.log(canvas.routes.get('ab').points); // [ { x: 100, y: 30 }, { x: 300, y: 30 } ]

const { changed } = await canvas.update({ shapes: [box('b', 300, 200)] }); // One frame of a drag.
for (const route of changed) console.log(route.connector, route.points);
