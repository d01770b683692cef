// The report of the last run, and its files.

import { begin, mayReplace } from './analysis.js';
import { announce, button, el, emit, markup, saveAs } from './dom.js';
import { more, note } from './groups.js';
import { isCurrent, lastRun } from './run.js';
import { download, upload } from './server.js';

const chief = new Map([
  ['report.docx', 'Word'], ['report.pdf', 'PDF'], ['report.html', 'HTML'], ['results.xlsx', 'Excel workbook'],
  ['analysis.yaml', 'Analysis (YAML)'], ['results.zip', 'Everything (zip)'],
]);

function action(label, work, attributes) {
  const control = button(label, async () => {
    if (control.hasAttribute('aria-busy'))
      return;
    control.setAttribute('aria-busy', 'true');
    await work().catch(error => emit('trouble', error));
    control.removeAttribute('aria-busy');
  }, attributes);
  return control;
}

const saver = (name, label, attributes) => action(label, async () => {
  saveAs(name.split('/').pop(), await download(lastRun.id, name));
  announce(`Saved ${name}.`);
}, attributes);

async function extrapolate() {
  if (!mayReplace())
    return;
  const id = await upload(await download(lastRun.id, 'trial.csv'));
  begin('fit', 'version: 1\ntrial: {file: rebuilt.csv}\n', { 'rebuilt.csv': id });
}

const downloads = () => el('section', { class: 'card downloads', 'aria-labelledby': 'downloads' },
  el('h2', { id: 'downloads' }, 'Download'),
  el('div', { class: 'row' },
    [...chief].map(([name, label]) => saver(name, label)),
    lastRun.command === 'reconstruct' && [saver('trial.csv', 'Rebuilt patients'), action('Extrapolate these patients', extrapolate, { class: 'primary' })]),
  more('Single tables and charts', [],
    el('div', { class: 'files' }, lastRun.files.filter(name => !chief.has(name)).map(name => saver(name, name, { class: 'link' })))));

export const results = {
  id: 'results',
  title: 'Results',
  form: () => !lastRun ? [el('h1', {}, 'Results'), note('There are none yet. Choose “Run the analysis” when you are ready.')] : [
    !isCurrent() && el('p', { class: 'caution' }, 'The analysis has changed since these results were made. Run it again to bring them up to date.'),
    downloads(),
    el('article', { class: 'card paper' }, markup(lastRun.report)),
  ],
};
