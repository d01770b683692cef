// The report of the last run, one section at a time, and its files.

import { begin, mayReplace } from './analysis.js';
import { comparison } from './comparison.js';
import { announce, button, el, emit, saveAs } from './dom.js';
import { more, note } from './groups.js';
import { capital } from './labels.js';
import { isCurrent, runs } from './run.js';
import { download, upload } from './server.js';

const COMPARE = 'Compare runs';

const chief = new Map([
  ['report.docx', 'Word'],
  ['report.pdf', 'PDF'],
  ['report.html', 'HTML'],
  ['results.xlsx', 'Excel workbook'],
  ['analysis.yaml', 'Analysis (YAML)'],
  ['results.zip', 'Everything (zip)'],
  ['results-with-data.zip', 'Zip with the data'],
]);

const latest = () => runs.at(-1);

// A new run opens at its first section.
const showing = new WeakMap();

function action(label, work, attributes) {
  const control = button(
    label,
    async () => {
      if (control.hasAttribute('aria-busy')) return;
      control.setAttribute('aria-busy', 'true');
      await work().catch(error => emit('trouble', error));
      control.removeAttribute('aria-busy');
    },
    attributes,
  );
  return control;
}

const saver = (name, label, attributes) =>
  action(
    label,
    async () => {
      saveAs(name.split('/').pop(), await download(latest().id, name));
      announce(`Saved ${name}.`);
    },
    attributes,
  );

async function extrapolate() {
  if (!mayReplace()) return;
  const id = await upload(await download(latest().id, 'trial.csv'));
  begin('fit', 'version: 2\ntrial: {file: rebuilt.csv}\n', { 'rebuilt.csv': id }, { edited: true });
}

const downloads = () =>
  el(
    'section',
    { class: 'card downloads', 'aria-label': 'Download' },
    el(
      'div',
      { class: 'row' },
      el('h2', {}, 'Download'),
      [...chief].map(([name, label]) => saver(name, label)),
      latest().command === 'reconstruct' && [
        saver('trial.csv', 'Rebuilt patients'),
        action('Extrapolate these patients', extrapolate, { class: 'primary' }),
      ],
    ),
    more(
      'Single tables and charts',
      [],
      el(
        'div',
        { class: 'files' },
        latest()
          .files.filter(name => !chief.has(name))
          .map(name => saver(name, name, { class: 'link' })),
      ),
    ),
  );

function report() {
  const run = latest();
  const titles = [...run.sections.keys(), COMPARE];
  const chosen = showing.get(run) ?? titles[0];
  const tab = (title, i) =>
    button(
      capital(title.replace(/^Appendix \w: /, '')),
      () => {
        showing.set(run, title);
        emit('redraw');
      },
      { id: `section-${i}`, 'aria-current': title === chosen && 'page' },
    );
  const warnings = run.sections.get('Warnings')?.querySelectorAll('.warning').length;
  const tabs = titles.map(tab);
  if (warnings > 0) tabs[titles.indexOf('Warnings')].append(el('span', { class: 'count' }, warnings));
  return [
    el('nav', { class: 'tabs', 'aria-label': 'Sections of the report' }, tabs),
    chosen === COMPARE
      ? comparison()
      : el('article', { class: 'card paper' }, el('div', { class: 'report' }, run.heading, run.sections.get(chosen))),
  ];
}

const none = () => [el('h1', {}, 'Results'), note('There are none yet. Choose “Run the analysis” when you are ready.')];

export const results = {
  id: 'results',
  title: 'Results',
  form: () =>
    runs.length === 0
      ? none()
      : [
          !isCurrent() &&
            el(
              'p',
              { class: 'caution' },
              'The analysis has changed since these results were made. Run it again to bring them up to date.',
            ),
          downloads(),
          report(),
        ],
};
