// Other analyses to set beside this one, each a name and the settings that it changes.

import { get, isMap, parts, set, written } from './analysis.js';
import { anyKey } from './any-key.js';
import { button, el, emit } from './dom.js';
import { choice, idOf, menu, text } from './fields.js';
import { adder, grid, note, repeat, section } from './groups.js';
import { itemsTable } from './items.js';
import { keyAt } from './keys.js';
import { trailAt } from './labels.js';
import { scenarioModels } from './models.js';
import { parseJson } from './server.js';
import { options } from './trial-facts.js';

// What all scenarios share, and what is for other questions.
const fixed = ['version', 'scenarios', 'sensitivity', 'seed', 'report', 'psa', 'design', 'reconstruct', 'files'];
const usual = ['horizon', 'discount', 'models', 'weights', 'waning', 'economics'];

// A scenario's changes that have no value yet, by the scenario.
const askedFor = new WeakMap();

const isSetOfKeys = path => keyAt(path)?.kind === 'keys';

// These are changed as a whole, because their parts mean little apart.
const isWhole = path =>
  ['waning', 'where', 'columns', 'trend', 'progression', 'treatment', 'recruit', 'dropout-by-arm'].includes(
    path.at(-1),
  );

function changeable(path) {
  if (!isSetOfKeys(path) || isWhole(path)) return [path];
  const names = keyAt(path).children.flatMap(key => (key.name === '*' ? ['all', ...options()] : [key.name]));
  return names.filter(name => path.length > 0 || !fixed.includes(name)).flatMap(name => changeable([...path, name]));
}

const changesIn = (value, path) =>
  isMap(value) && isSetOfKeys(path) && !isWhole(path)
    ? Object.entries(value).flatMap(([name, each]) => changesIn(each, [...path, name]))
    : [path];

function changeField(at, path, forget) {
  const own = at(...path);
  const label = trailAt(path);
  const act = (words, value) =>
    button(
      words,
      () => {
        forget(path);
        set(own, value);
        emit('redraw', { focus: `${idOf(at())}-change` });
      },
      { class: 'link', 'aria-label': `${words}: ${label}` },
    );
  const canLeaveOut = get(path) !== undefined && get(own) !== null;
  const after = el('div', { class: 'row' }, act('Do not change', undefined), canLeaveOut && act('Leave out', null));
  if (get(own) === null || !keyAt(path)) {
    const remark = keyAt(path) ? 'Left out in this scenario, so any default holds.' : 'There is no such setting.';
    return el('div', { class: 'field' }, el('strong', {}, label), note(remark), after);
  }
  if (written(path) === 'economics.items')
    return el('div', { class: 'field wide' }, el('strong', {}, label), itemsTable(own), after);
  if (written(path) === 'models') return el('div', { class: 'field wide stack' }, scenarioModels(at), after);
  return anyKey(own, { label, after });
}

function scenario(at, item) {
  const given = changesIn(item, []).filter(path => path[0] !== 'name');
  const asked = askedFor.get(item) ?? [];
  const shown = [...new Map([...asked, ...given].map(path => [JSON.stringify(path), path])).values()];
  const isShown = path => shown.some(each => JSON.stringify(each) === JSON.stringify(path));
  const rank = path => (usual.includes(path[0]) ? usual.indexOf(path[0]) : usual.length);
  const offered = changeable([])
    .filter(path => !isShown(path))
    .toSorted((a, b) => rank(a) - rank(b));
  const forget = path =>
    askedFor.set(
      item,
      shown.filter(each => each !== path),
    );
  askedFor.set(item, shown);

  // A change starts from what the analysis itself says.
  const add = chosen => {
    const path = parts(JSON.parse(chosen));
    askedFor.set(item, [...shown, path]);
    if (get(path) !== undefined) set(at(...path), parseJson(JSON.stringify(get(path))));
  };
  return [
    grid(
      text(at('name'), 'Name'),
      menu(
        `${idOf(at())}-change`,
        'Change a setting',
        '',
        [['', 'Choose…'], ...offered.map(path => [JSON.stringify(path), trailAt(path)])],
        add,
      ),
    ),
    el(
      'div',
      { class: 'grid roomy' },
      shown.map(path => changeField(at, path, forget)),
    ),
  ];
}

export const scenarios = {
  id: 'scenarios',
  title: 'Scenarios',
  lead: 'Optional. See how the answer moves under other assumptions.',
  form: () => [
    section(
      'Scenarios',
      note(
        'Each is this analysis with some settings changed. A part that is left empty stays as it is in the analysis.',
      ),
      repeat('scenarios', 'Scenario', scenario, [adder('scenarios', 'Add a scenario', () => ({}))]),
    ),
    section(
      'Sensitivity',
      grid(
        choice('sensitivity', 'Vary each input in turn', {
          empty: 'No',
          values: ['true'],
          hint: 'Takes each uncertain input to its limits, and each model alone.',
        }),
      ),
    ),
  ],
};
