// The analysis as text, for those who prefer it.

import { analysis, change, need } from './analysis.js';
import { button, el, emit, fill, saveAs } from './dom.js';
import { keep, picker } from './file-field.js';
import { beside, more, note, section } from './groups.js';
import { problem } from './problems.js';
import { catalogue } from './server.js';

const PAUSE = 400;

function editor() {
  const verdict = el('div', { id: 'text-verdict', 'aria-live': 'polite' });
  const check = () =>
    need('settings').then(
      () => fill(verdict),
      error => fill(verdict, problem(error, true)),
    );
  let timer;
  const oninput = event => {
    // Whoever edits the text sees each number, and answers for its unit.
    change({ text: event.target.value, settings: null, unit: undefined, formerUnit: undefined });
    clearTimeout(timer);
    timer = setTimeout(check, PAUSE);
  };
  check();
  return el(
    'section',
    { class: 'card' },
    el(
      'div',
      { class: 'field' },
      el('label', { for: 'text' }, 'Text of the analysis (YAML)'),
      el(
        'textarea',
        { id: 'text', rows: 24, wrap: 'off', spellcheck: 'false', 'aria-describedby': verdict.id, oninput },
        analysis.text,
      ),
    ),
    verdict,
    el(
      'div',
      { class: 'row' },
      button('Save analysis.yaml', () => saveAs('analysis.yaml', new Blob([analysis.text]))),
    ),
  );
}

function files() {
  const take = async chosen => {
    for (const each of chosen) await keep(each.name, each);
    emit('redraw');
  };
  return section(
    'Files that it can name',
    el(
      'ul',
      { class: 'names' },
      Object.keys(analysis.files).map(name => el('li', {}, name)),
    ),
    el(
      'div',
      { class: 'field' },
      el('label', { for: 'more-files' }, 'Add files'),
      picker('Choose files, or drop them here', take, { id: 'more-files', multiple: true }),
    ),
  );
}

const reference = keys =>
  el(
    'ul',
    { class: 'keys' },
    keys.map(({ name, kind, description, children }) => {
      const line = [
        el('code', {}, name === '*' ? 'any name' : name),
        ` ${description.replaceAll('`', '')}`,
        kind.includes('/') && el('small', {}, ` ${kind.replaceAll('/', ', ')}`),
      ];
      return el('li', {}, children.length > 0 ? el('details', {}, el('summary', {}, line), reference(children)) : line);
    }),
  );

export const text = {
  id: 'text',
  title: 'Analysis file',
  lead: 'This is everything in the forms, as a file that you can keep, share or run from the command line. You can edit it here too.',
  form: () =>
    beside(
      editor(),
      el(
        'div',
        { class: 'stack' },
        files(),
        section(
          'Keys',
          note('A change in a form rewrites the text, without its comments.'),
          more('Every key', [], reference(catalogue.keys)),
        ),
      ),
    ),
};
