// Which screen is showing, and the way between them.

import { analysis, change, need } from './analysis.js';
import { formsOf, stepsOf, titleOf } from './commands.js';
import { button, byId, el, emit, fill, keepingFocus } from './dom.js';
import { paintPanels } from './feedback.js';
import { formOf } from './fields.js';
import { home } from './home.js';
import { paintProblems } from './problems.js';
import { runControls } from './run.js';
import { catalogue } from './server.js';
import { trialPreview } from './trial-facts.js';
import { unitNotice } from './units.js';

/** Null on the start page. */
export let current = null;

const turns = el('div', { class: 'row' });

const goTo = step => () => emit('go', { step: step.id });

function questionMenu() {
  const onchange = event => {
    change({ command: event.target.value });
    go({ step: current.id, stay: true });
  };
  return [
    el('label', { for: 'command' }, 'Question'),
    el(
      'select',
      { id: 'command', onchange },
      catalogue.commands.map(({ name }) =>
        el('option', { value: name, selected: name === analysis.command }, titleOf(name)),
      ),
    ),
  ];
}

function drawStep() {
  const steps = stepsOf(analysis.command),
    place = steps.indexOf(current),
    next = steps[place + 1];
  if (analysis.settings) trialPreview();
  fill(byId('question'), questionMenu());
  fill(
    byId('steps'),
    el(
      'ol',
      {},
      steps.map(step =>
        el(
          'li',
          {},
          button(step.title, goTo(step), { id: `step-${step.id}`, 'aria-current': step === current && 'step' }),
        ),
      ),
    ),
  );
  fill(
    byId('screen'),
    current.lead && el('div', {}, el('h1', {}, current.title), el('p', { class: 'lead' }, current.lead)),
    unitNotice(),
    formOf(current),
  );
  fill(
    turns,
    place > 0 && button('Back', goTo(steps[place - 1]), { id: 'back' }),
    next &&
      next !== steps.at(-1) &&
      button(['Next', el('span', { class: 'spare' }, `: ${next.title}`)], goTo(next), { id: 'next' }),
  );
  if (!turns.isConnected) fill(byId('bar'), turns, runControls);
  paintPanels();
}

export function draw() {
  byId('steps').hidden = byId('bar').hidden = byId('question').hidden = !current;
  document.title = current ? `${current.title} · ${titleOf(analysis.command)} · Ripen` : 'Ripen';
  keepingFocus(() => (current ? drawStep() : fill(byId('screen'), home())));
  byId('project').hidden = !analysis.command;
  paintProblems();
}

/** Moves the focus to an element, or to the first control within it. */
export function focusOn(element) {
  for (let fold = element.closest('details'); fold; fold = fold.parentElement.closest('details')) fold.open = true;
  const control = element.matches('main, input, button') ? element : element.querySelector('input, select, button');
  control?.focus({ preventScroll: true });
  if (control !== byId('screen')) control?.scrollIntoView({ block: 'center' });
  return control;
}

/**
 * Shows a step, or with none the start page. A `path` marks that field; `stay` leaves the focus alone; `replay`
 * adds nothing to the history.
 */
export async function go({ step, path, stay, replay }) {
  const steps = stepsOf(analysis.command);
  let target = step && analysis.command ? (steps.find(each => each.id === step) ?? steps[0]) : null,
    fault;
  if (target) {
    // The forms cannot show a text that has a fault in it.
    await need(target.id === 'text' ? 'text' : 'settings').catch(error => (fault = error));
    if (fault && (analysis.text === null || target.id === 'text')) return emit('trouble', fault);
    if (fault) target = steps.find(each => each.id === 'text');
  }
  if (!replay && target !== current) history.pushState({ step: target?.id }, '', '/');
  current = target;
  if (!path) fill(byId('trouble'));
  draw();
  const marked =
    path && [...byId('screen').querySelectorAll('[data-path]')].findLast(field => field.dataset.path === path);
  if (marked) {
    focusOn(marked);
  } else if (!stay) {
    scrollTo(0, 0);
    focusOn(byId('screen'));
  }
  if (fault) emit('trouble', fault);
}

const fieldsOf = step =>
  [...el('div', {}, formOf(step)).querySelectorAll('[data-path]')].map(frame => ({
    ...frame.dataset,
    step: step.id,
    owner: frame.parentElement.closest('.item')?.dataset.label,
    isGroup: frame.querySelector('[data-path]') !== null,
  }));

/**
 * Every field of every step, drawn out of sight. The step that is showing comes first, because steps may share a
 * key.
 */
export const everyField = () =>
  formsOf(analysis.command)
    .toSorted((a, b) => (b === current) - (a === current))
    .flatMap(fieldsOf);
