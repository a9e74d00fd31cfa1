// In the browser: what Excalidraw makes of a file.
import { exportToBlob, exportToSvg, loadFromBlob, restore } from '@excalidraw/excalidraw';

const appState = { exportEmbedScene: true, exportBackground: true, viewBackgroundColor: '#fff' };

export async function load(bytes, type) {
  const { elements } = await loadFromBlob(new Blob([new Uint8Array(bytes)], { type }), null, null);
  return elements;
}

export async function show(text) {
  const { elements, files } = restore(JSON.parse(text), null, null, { repairBindings: true });
  const live = elements.filter((element) => !element.isDeleted);
  const svg = await exportToSvg({ elements: live, files, appState, skipInliningFonts: true });
  const png = await exportToBlob({ elements: live, files, appState, maxWidthOrHeight: 200 });
  document.querySelector('main').replaceChildren(svg);
  return { elements, svg: svg.outerHTML, png: [...new Uint8Array(await png.arrayBuffer())] };
}
