// Prints one SVG of a scene as Elbow routes it and as a peer did. Elbow draws both, the peer's
// routes as fixed ones.
//
//   node picture.mjs ELBOW SCENE.json PEER_RESULT.json
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';

const [elbow, sceneFile, peerFile] = process.argv.slice(2);
const TITLE_HEIGHT = 44;
const read = (file) => JSON.parse(readFileSync(file, 'utf8'));

function draw(title, scene) {
  const [input, output] = [`${sceneFile}.in`, `${sceneFile}.svg`];
  writeFileSync(input, JSON.stringify(scene));
  execFileSync(elbow, ['route', input, '-o', output]);
  const svg = readFileSync(output, 'utf8');
  const [width, height] = /viewBox="([^"]+)"/.exec(svg)[1].split(' ').slice(2).map(Number);
  return { title, width, height, svg: svg.slice(svg.indexOf('<svg')) };
}

const scene = read(sceneFile);
const theirs = new Map(read(peerFile).routes.map((route) => [route.connector, route.points]));
const connectors = scene.connectors.map((c) => ({ ...c, fixedRoute: theirs.get(c.id) }));
const panels = [draw('Elbow', scene), draw('libavoid at its best', { ...scene, connectors })];
const width = Math.max(...panels.map((panel) => panel.width));
const height = TITLE_HEIGHT + Math.max(...panels.map((panel) => panel.height));

console.log(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${2 * width} ${height}">`);
console.log('<rect width="100%" height="100%" fill="#fff"/>');
panels.forEach(({ title, svg }, i) => {
  console.log(`<text x="${(i + 0.5) * width}" y="32" text-anchor="middle" font-family="sans-serif" font-size="24">${title}</text>`);
  console.log(`<g transform="translate(${i * width} ${TITLE_HEIGHT})">${svg}</g>`);
});
console.log('</svg>');
