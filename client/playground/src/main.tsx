import { render } from 'preact';
import { findRouter, watchServer } from './router.js';
import { App } from './ui/app.js';
import './ui/page.css';
import './ui/panel.css';
import './ui/stage.css';
import { fontOf } from './view/text.js';

// Names are measured once, so the font must be there first. Without it the fallback serves.
const font = document.fonts.load(fontOf(14)).catch(() => undefined);
void Promise.all([font, findRouter()]).then(() => {
  render(<App />, document.body);
  return watchServer();
});
