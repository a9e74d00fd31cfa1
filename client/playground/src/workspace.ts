// The open diagrams, and the way in and out of files.

import { ConnectError, parseScene } from '@elbow/client';
import type { Scene } from '@elbow/client';
import { signal } from '@preact/signals';
import { Editor } from './editor.js';
import { flowchart, hub, joints, largeCanvas, orgChart, stateMachine } from './samples.js';
import { toSvg } from './view/svg.js';

/** The server's default limit on a request, which a larger file is unlikely to meet. */
const LARGEST_FILE_MIB = 64;

/** A tab keeps its edits while another is shown. */
export class Tab {
  #editor: Editor | undefined;

  constructor(
    readonly title: string,
    private readonly scene: () => Scene,
  ) {}

  get editor(): Editor {
    return (this.#editor ??= new Editor(this.scene()));
  }
}

const first = new Tab('Flowchart', flowchart);

export const tabs = signal([
  first,
  new Tab('State machine', stateMachine),
  new Tab('Hub', hub),
  new Tab('Org chart', orgChart),
  new Tab('Joints', joints),
  new Tab('10,000 shapes', () => largeCanvas(100)),
  new Tab('Blank', () => ({})),
]);
export const currentTab = signal(first);
/** Why the last file could not be opened. */
export const fileProblem = signal('');

async function textOf(file: File): Promise<string> {
  if (file.size > LARGEST_FILE_MIB * 2 ** 20) throw new Error(`it is over ${LARGEST_FILE_MIB} MiB`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { 0xff: 'utf-16le', 0xfe: 'utf-16be' }[bytes[0] ?? 0] ?? 'utf-8';
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}

/** The editor that a drawing comes from, by its name or by marks that its files and pictures have. */
async function editorOf(file: File): Promise<string | undefined> {
  const clues = `${file.name} ${await file.slice(0, 2 ** 20).text()}`.replaceAll('\0', '');
  if (/\.excalidraw\b|"type"\s*:\s*"excalidraw|vnd\.excalidraw/.test(clues)) return 'an Excalidraw';
  return /\.(drawio|dio)\b|mxfile|mxGraphModel/.test(clues) ? 'a draw.io' : undefined;
}

async function sceneIn(file: File): Promise<Scene> {
  try {
    return parseScene(await textOf(file));
  } catch (error) {
    const editor = await editorOf(file);
    if (!editor) throw error;
    const advice = 'Run "elbow scene FILE > scene.json" on it, and open scene.json.';
    throw new Error(`this is ${editor} drawing, and the playground opens scenes. ${advice}`, {
      cause: error,
    });
  }
}

export async function openFile(file: File): Promise<void> {
  try {
    const scene = await sceneIn(file);
    const tab = new Tab(file.name.replace(/\.json$/i, ''), () => scene);
    tabs.value = [...tabs.value, tab];
    currentTab.value = tab;
    fileProblem.value = '';
  } catch (error) {
    fileProblem.value = `${file.name}: ${ConnectError.from(error).rawMessage}`;
  }
}

function download(extension: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement('a'), {
    href,
    download: `${currentTab.value.title}.${extension}`,
  }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function saveJson(): void {
  const scene = currentTab.value.editor.diagram.toScene();
  download('json', 'application/json', `${JSON.stringify(scene, null, 2)}\n`);
}

export function saveSvg(): void {
  download('svg', 'image/svg+xml', toSvg(currentTab.value.editor.picture));
}
