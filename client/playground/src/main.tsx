import { render } from 'preact';
import { watchServer } from './server.js';
import { App } from './ui/app.js';
import './ui/page.css';
import './ui/panel.css';
import './ui/stage.css';
import { fontOf } from './view/text.js';

// Names are measured once, so the font must be there first. Without it the fallback serves.
await document.fonts.load(fontOf(14)).catch(() => undefined);
render(<App />, document.body);
void watchServer();
