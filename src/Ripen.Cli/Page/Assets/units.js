// Keeps the meaning of times and rates when the trial's unit of time changes.
//
// A bare number is in the trial's unit. So before anything changes that might change that unit, each is given it.

import { analysis, change, get, isMap, listOf, written } from './analysis.js';
import { button, el, emit, on } from './dom.js';
import { childKey, kindsOf } from './keys.js';
import { trailAt } from './labels.js';
import { isNumber } from './numbers.js';
import { bare, catalogue } from './server.js';

const units = ['days', 'weeks', 'months', 'years'];
const timedOpinions = ['median', 'mean', 'rmst', 'rmst-difference', 'mean-difference'];
const withFits = ['evsi', 'fit', 'backtest', 'elicit', 'cea'];

/** A copy of some settings with the unit named wherever it can be. The paths where it cannot go to `unsure`. */
function withUnit(settings, unit, unsure) {
  const root = { kind: 'keys', children: catalogue.keys };
  const period = unit.replace(/s$/, '');
  const time = value => (isNumber(value) && Number(value) > 0 ? `${value} ${unit}` : value);
  const mapped = (map, each) =>
    bare(Object.fromEntries(Object.entries(map).map(([name, value]) => [name, each(value, name)])));
  const doubt = (value, path) => {
    unsure.push(path);
    return value;
  };

  function uncertainTime(value, path) {
    const [[name, given]] = Object.entries(value);
    if (isMap(given)) return bare({ [name]: mapped(given, time) });
    return ['normal', 'uniform'].includes(name) ? bare({ [name]: listOf(given).map(time) }) : doubt(value, path);
  }

  function rate(value, path) {
    if (!isMap(value)) return isNumber(value) && Number(value) !== 0 ? `${value}/${period}` : value;
    // A scenario's distribution takes the period of the one that it replaces.
    const inherits = path[0] === 'scenarios' && isMap(get(path.slice(2)));
    return value.per || inherits ? value : bare({ ...value, per: period });
  }

  function walk(value, key, path, holder) {
    if (value === null || !key) return value;
    const kinds = kindsOf(key).map(kind => kind.replace('[]', ''));
    const name = path.findLast(part => typeof part === 'string');
    if (name === 'experts') return timedOpinions.includes(holder.opinion) ? doubt(value, path) : value;
    if (
      ['design', 'priors', 'curves', 'progression-curves'].includes(name) ||
      (name === 'counts' && typeof value === 'string')
    )
      return doubt(value, path);
    if (name === 'knots') return Array.isArray(value) ? value.map(time) : value;
    if (Array.isArray(value)) return value.map((item, i) => walk(item, key, [...path, i], holder));
    if (kinds.includes('rate')) return holder.every || holder.at ? value : rate(value, path);
    if (kinds.includes('time') && !isMap(value)) return time(value);
    if (kinds.includes('time') && kinds.includes('quantity')) return uncertainTime(value, path);
    if (!isMap(value)) return value;
    const within = name === 'scenarios' ? root : key;
    return mapped(value, (each, child) => walk(each, childKey(within, child), [...path, child], value));
  }

  // Without economics, net benefit is time alive, and the research's cost is in that unit too.
  if (settings.research?.cost && !settings.economics && !settings.psa) unsure.push(['research', 'cost']);
  return walk(settings, root, [], settings);
}

on('changing', ({ path }) => {
  const mayChangeUnit = path[0] === 'trial' && !['cut', 'stage', 'control', 'only'].includes(path[1]);
  // Before its file has been read, the analysis may still state the unit.
  analysis.unit ??= get('trial.file') && units.find(unit => unit === get('trial.unit'));
  if (mayChangeUnit && analysis.unit && withFits.includes(analysis.command))
    analysis.settings = withUnit(analysis.settings, analysis.unit, []);
});

on('unit', ({ unit }) => {
  if (unit === analysis.unit) return;
  const former = analysis.formerUnit ?? analysis.unit;
  change({ unit, formerUnit: former === unit ? undefined : former, edited: analysis.edited }, true);
});

/** Stands above every step from a change of unit until the user has read it. */
export function unitNotice() {
  if (!analysis.formerUnit || !analysis.settings) return null;
  const unsure = [];
  withUnit(analysis.settings, analysis.unit, unsure);
  const dismiss = () => {
    change({ formerUnit: undefined, edited: analysis.edited }, true);
    emit('redraw', { focus: 'screen' });
  };
  return el(
    'div',
    { class: 'caution stack', role: 'status' },
    el(
      'p',
      {},
      `The trial's times are now in ${analysis.unit}, where they were in ${analysis.formerUnit}. ` +
        'The times and rates that you gave mean what they did: each now names its own unit.',
    ),
    unsure.length > 0 && [
      el('p', {}, `These cannot name a unit, and any times in them will now be read in ${analysis.unit}. Check them:`),
      el(
        'ul',
        {},
        unsure.map(path => el('li', { title: written(path) }, trailAt(path))),
      ),
    ],
    el('div', { class: 'row' }, button('Understood', dismiss)),
  );
}
