// The start page: an example, a question, or a saved analysis.

import { analysis, begin, mayReplace } from './analysis.js';
import { blankFor, formsOf, titleOf } from './commands.js';
import { button, el, emit } from './dom.js';
import { opener } from './project.js';
import { start } from './run.js';
import { catalogue } from './server.js';

const openExample = ({ command, analysis: text, files }) => begin(command, text, files);

function runExample() {
  if (!mayReplace()) return;
  openExample(catalogue.examples[0]);
  start();
}

function card({ name, question }) {
  const examples = catalogue.examples.filter(example => example.command === name);
  return el(
    'section',
    { class: 'card' },
    el('h3', {}, titleOf(name)),
    el('p', {}, question),
    el(
      'div',
      { class: 'row' },
      button('Start', () => mayReplace() && begin(name, blankFor(name)), { 'aria-label': `Start: ${titleOf(name)}` }),
    ),
    examples.length > 0 &&
      el(
        'details',
        {},
        el('summary', {}, examples.length > 1 ? `${examples.length} examples` : '1 example'),
        el(
          'ul',
          {},
          examples.map(example =>
            el(
              'li',
              {},
              button(example.title, () => mayReplace() && openExample(example), { class: 'link' }),
            ),
          ),
        ),
      ),
  );
}

export const home = () =>
  el(
    'div',
    { class: 'home' },
    el(
      'section',
      { class: 'hero' },
      el('h1', {}, 'Is the evidence ripe for a decision?'),
      el(
        'p',
        {},
        "Extend a trial's survival curves, bring in experts and outside evidence, and find out what further research is worth. " +
          'Every answer comes as a report for a committee and a workbook for your model.',
      ),
      el(
        'div',
        { class: 'row' },
        analysis.command &&
          button('Continue your analysis', () => emit('go', { step: formsOf(analysis.command)[0]?.id ?? 'text' }), {
            class: 'primary',
          }),
        button('Run an example', runExample, {
          class: analysis.command ? undefined : 'primary',
          'aria-describedby': 'example-title',
        }),
        el('span', { id: 'example-title', class: 'note' }, catalogue.examples[0].title),
      ),
    ),
    opener(),
    el('h2', {}, 'Or choose your question'),
    el('div', { class: 'cards' }, catalogue.commands.map(card)),
    el(
      'p',
      { class: 'note' },
      `Ripen ${catalogue.version}. Your files are held in this computer's memory, and are stored only if you save them in a project.`,
    ),
  );
