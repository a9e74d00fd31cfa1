// node schemas.js MANIFESTS.yaml DASHBOARD.json
//
// Checks Kubernetes objects against the API's schemas. Those allow unknown keys, so the objects and
// the Grafana dashboard are also compiled as TypeScript against their published types.

import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { parseAllDocuments } from 'yaml';

const [manifests, dashboard] = process.argv.slice(2).map((path) => readFileSync(path, 'utf8'));
const objects = parseAllDocuments(manifests).map((document) => document.toJS());
if (objects.length === 0) throw new Error('there are no Kubernetes objects');

const statements = [
  // JSON has strings and numbers where Grafana's types have enums.
  'type Plain<T> = T extends string ? `${T}` : T extends object ? { [K in keyof T]: Plain<T[K]> } : T;',
  `(${dashboard}) satisfies Plain<import('@grafana/schema').Dashboard>;`,
];
for (const object of objects) {
  const module = `kubernetes-models/${object.apiVersion}/${object.kind}`;
  const Model = (await import(module))[object.kind];
  new Model(object).validate();
  statements.push(
    `(${JSON.stringify(object, null, 2)}) satisfies import('${module}').I${object.kind};`,
  );
}

mkdirSync('dist', { recursive: true });
writeFileSync('dist/objects.ts', statements.join('\n'));
const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'preserve'];
execFileSync('node_modules/.bin/tsc', [...flags, 'dist/objects.ts'], { stdio: 'inherit' });
console.log(`ok: ${objects.length} Kubernetes objects and the dashboard fit their schemas`);
