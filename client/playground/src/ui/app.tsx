import { Download, FolderOpen, Image } from 'lucide-preact';
import { useRef } from 'preact/hooks';
import { currentTab, openFile, saveJson, saveSvg, tabs } from '../workspace.js';
import { Banners } from './banners.js';
import { Inspector } from './inspector.js';
import { Settings } from './settings.js';
import { Stage } from './stage.js';
import { StatusBar } from './status_bar.js';
import { Toolbar, ZoomControls } from './toolbar.js';

function openAll(files: FileList | null | undefined): void {
  for (const file of files ?? []) void openFile(file);
}

function Header() {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <header>
      <h1>
        <img src="icon.svg" alt="" />
        Elbow <span>playground</span>
      </h1>
      <nav aria-label="Diagrams">
        {tabs.value.map((tab) => (
          <button aria-pressed={tab === currentTab.value} onClick={() => (currentTab.value = tab)}>
            {tab.title}
          </button>
        ))}
      </nav>
      <div class="files">
        <button onClick={() => picker.current?.click()} title="Open a scene in JSON">
          <FolderOpen /> <span>Open</span>
        </button>
        <button onClick={saveJson} title="Save the scene as JSON">
          <Download /> <span>Save JSON</span>
        </button>
        <button onClick={saveSvg} title="Save the picture as SVG">
          <Image /> <span>Save SVG</span>
        </button>
        <input
          ref={picker}
          type="file"
          accept=".json,application/json,.excalidraw,.drawio"
          hidden
          onChange={({ currentTarget }) => {
            openAll(currentTarget.files);
            currentTarget.value = '';
          }}
        />
      </div>
    </header>
  );
}

export function App() {
  const { editor } = currentTab.value;
  const key = tabs.value.indexOf(currentTab.value);
  return (
    <div
      class="app"
      onDragOver={(event) => event.preventDefault()}
      onDrop={(event) => {
        event.preventDefault();
        openAll(event.dataTransfer?.files);
      }}
    >
      <Header />
      <main key={key}>
        <Stage editor={editor} />
        <Toolbar editor={editor} />
        <ZoomControls editor={editor} />
        <Banners routing={editor.routing} />
      </main>
      <aside>
        <Settings editor={editor} />
        <Inspector editor={editor} />
      </aside>
      <StatusBar editor={editor} />
    </div>
  );
}
