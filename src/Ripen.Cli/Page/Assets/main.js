// Starts the page, and joins its parts by their events.

import { analysis } from './analysis.js';
import { stepsOf } from './commands.js';
import { button, byId, el, fill, on } from './dom.js';
import { paintPanels } from './feedback.js';
import { forgetOpened } from './groups.js';
import { knowFields, problem } from './problems.js';
import { offerSaving } from './project.js';
import { current, draw, everyField, focusOn, go } from './screen.js';
import { loadCatalogue } from './server.js';

const clearTrouble = () => fill(byId('trouble'));

knowFields(everyField);
offerSaving();
on('go', go);
on('trouble', error =>
  fill(
    byId('trouble'),
    problem(error, !current || current.id === 'text'),
    button('Dismiss', clearTrouble, { class: 'link' }),
  ),
);
on('begun', () => {
  forgetOpened();
  go({ step: stepsOf(analysis.command)[0].id });
});
on('changed', ({ quiet }) => {
  if (quiet) return;
  clearTrouble();
  // One edit may be several changes, and only the last leaves the analysis whole.
  queueMicrotask(() => analysis.settings && paintPanels());
});
on('ran', () => current?.id === 'results' && draw());
on('redraw', ({ focus, quiet } = {}) => {
  // News of the trial changes nothing on these screens, and must not disturb a reader.
  if (quiet && (!current || current.id === 'text' || current.id === 'results')) return;
  draw();
  if (byId(focus)) focusOn(byId(focus));
});

byId('home').addEventListener('click', event => {
  event.preventDefault();
  go({});
});
addEventListener('popstate', ({ state }) => state && state.step !== current?.id && go({ ...state, replay: true }));
// A file that misses its box would replace the page.
for (const name of ['dragover', 'drop'])
  addEventListener(
    name,
    event => event.target.type === 'file' || !event.dataTransfer.types.includes('Files') || event.preventDefault(),
  );

try {
  await loadCatalogue();
  history.replaceState(history.state ?? {}, '');
  await go({ ...history.state, stay: true, replay: true });
} catch (error) {
  fill(byId('screen'), el('h1', {}, 'Ripen cannot be reached'), el('p', { class: 'problem' }, error.message));
}
