// Two runs side by side, beneath the settings in which they differ.

import { isMap } from './analysis.js';
import { titleOf } from './commands.js';
import { el } from './dom.js';
import { menu } from './fields.js';
import { grid, note } from './groups.js';
import { keyAt, namesOf } from './keys.js';
import { isPercentage, labelAt } from './labels.js';
import { isNumber, scaled } from './numbers.js';
import { runs } from './run.js';

// What was chosen holds until there is a newer run.
const choices = new WeakMap();

const nameOf = run => `Run ${run.number}, ${run.time}`;

function inWords(value) {
  if (Array.isArray(value)) return value.map(inWords).join(', ');
  if (isMap(value))
    return Object.entries(value)
      .map(([name, each]) => `${name} ${inWords(each)}`)
      .join(', ');
  return value === null ? 'left out' : value;
}

/** Each setting of a run, as [what it is called, its value in words]. An item of a list goes by its name. */
function settingsIn(value, path = [], trail = []) {
  if (Array.isArray(value) && value.some(isMap)) {
    return value.flatMap((item, i) =>
      settingsIn(item, [...path, i], [...trail, isMap(item) ? (item.name ?? i + 1) : item]),
    );
  }
  const hasKeys = keyAt(path)?.children.length > 0 || namesOf(path).join() === 'scenarios';
  if (isMap(value) && hasKeys)
    return Object.entries(value).flatMap(([name, each]) =>
      settingsIn(each, [...path, name], [...trail, labelAt([...path, name])]),
    );
  return [[trail.join(' › '), isPercentage(path) && isNumber(value) ? `${scaled(value, 100)}%` : inWords(value)]];
}

function differences(pair) {
  const [one, other] = pair.map(run => new Map([['Question', titleOf(run.command)], ...settingsIn(run.settings)]));
  const rows = [...new Set([...one.keys(), ...other.keys()])]
    .filter(name => one.get(name) !== other.get(name))
    .map(name => [name, one.get(name) ?? 'Not given', other.get(name) ?? 'Not given']);
  for (const [name, id] of Object.entries(pair[0].data)) {
    if (name in pair[1].data && pair[1].data[name] !== id) rows.push([name, 'As chosen for this run', 'Chosen again']);
  }
  if (rows.length === 0) return note('These runs have the same settings.');
  const row = (tag, cells) =>
    el(
      'tr',
      {},
      cells.map(cell => el(tag, {}, cell)),
    );
  return el(
    'div',
    { class: 'report' },
    el(
      'table',
      { 'aria-label': 'What differs' },
      el('thead', {}, row('th', ['What differs', ...pair.map(nameOf)])),
      el(
        'tbody',
        {},
        rows.map(cells => row('td', cells)),
      ),
    ),
  );
}

export function comparison() {
  if (runs.length < 2)
    return el(
      'section',
      { class: 'card' },
      note('Change something and run the analysis again, to see both runs side by side here.'),
    );
  if (!choices.has(runs.at(-1)))
    choices.set(runs.at(-1), { pair: runs.slice(-2), title: [...runs.at(-1).sections.keys()][0] });
  const chosen = choices.get(runs.at(-1));
  const titles = [...new Set(chosen.pair.flatMap(run => [...run.sections.keys()]))];
  const runMenu = (label, side) =>
    menu(
      `compare-${side}`,
      label,
      String(chosen.pair[side].number),
      runs.map(run => [String(run.number), nameOf(run)]),
      number => (chosen.pair[side] = runs.find(run => String(run.number) === number)),
    );
  const paper = run =>
    el(
      'article',
      { class: 'card', 'aria-label': nameOf(run) },
      el('h2', {}, nameOf(run)),
      el(
        'div',
        { class: 'report' },
        run.sections.get(chosen.title)?.cloneNode(true) ?? note('This run has no such section.'),
      ),
    );
  return [
    el(
      'section',
      { class: 'card' },
      grid(
        runMenu('On the left', 0),
        runMenu('On the right', 1),
        menu(
          'compare-section',
          'Section',
          chosen.title,
          titles.map(title => [title, title]),
          title => (chosen.title = title),
        ),
      ),
      differences(chosen.pair),
    ),
    el('div', { class: 'beside compared' }, chosen.pair.map(paper)),
  ];
}
