// The table of items: drugs, side effects, later care and changes in utility, one row for each.

import { isMap, items, listOf, set } from './analysis.js';
import { el } from './dom.js';
import { choice, claim, field, idOf, menu, select, text, ticks } from './fields.js';
import { adder, repeat } from './groups.js';
import { quantity } from './quantity-field.js';
import { options } from './trial-facts.js';

const timings = [
  ['', 'Continuously'], ['doses', 'In doses'], ['last', 'In the last part of life'],
  ['start', 'Once, at the start'], ['progression', 'Once, at progression'], ['death', 'Once, at death'],
];

function timingOf(item) {
  if (item.at !== undefined)
    return item.at;
  if (item.every !== undefined)
    return 'doses';
  return isMap(item.while) ? 'last' : '';
}

function timing(at, item) {
  const write = (chosen = '') => {
    const isOnce = !['', 'doses', 'last'].includes(chosen);
    set(at('at'), isOnce ? chosen : undefined);
    set(at('every'), chosen === 'doses' ? '' : undefined);
    if (isOnce || chosen === 'last' || isMap(item.while))
      set(at('while'), undefined);
    if (chosen === 'last')
      set(at('while', 'last'), '');
  };
  claim(at('at'));
  return menu(`${idOf(at())}-timing`, 'When', timingOf(item), timings, write);
}

// One arm is chosen from a menu, and several by ticks.
function armsField(at) {
  const names = options();
  if (names.length > 2 || items(at('arms')).length > 1)
    return ticks(at('arms'), 'Arms (all, if none is ticked)', names.map(arm => [arm, arm]));
  return field(at('arms'), 'Arms', {}, () => true, (value, write, attributes) => {
    const pairs = [...new Set([...names, ...listOf(value)])].map(arm => [arm, arm]);
    return select(listOf(value)[0], [['', 'All arms'], ...pairs], arm => write(arm && [arm]), attributes);
  });
}

function row(at, item) {
  const when = timingOf(item);
  const runs = when === '' || when === 'last';
  // The key that marks a timing stays while it is being retyped.
  const kept = path => ({ write: value => set(path, value ?? '') });
  return [
    el('div', { class: 'grid line' },
      text(at('name'), 'Name'),
      timing(at, item),
      text(at('every'), 'Dose interval', { when: when === 'doses', placeholder: 'Such as 3 weeks', ...kept(at('every')) }),
      isMap(item.while)
        ? text(at('while', 'last'), 'Time before death', { placeholder: 'Such as 3 months', ...kept(at('while', 'last')) })
        : choice(at('while'), 'While', { when: when === '' || when === 'doses', empty: 'Alive', labels: { alive: 'Alive, in any state' } }),
      text(at('until'), 'Stops at', { when: when === '' || when === 'doses', placeholder: 'Never' }),
      armsField(at)),
    el('div', { class: 'grid amounts' },
      quantity(at('cost'), when === 'doses' ? 'Cost per dose' : 'Cost', { rate: runs }),
      quantity(at('utility'), 'Change in utility (negative for a loss)', { when: runs }),
      quantity(at('qalys'), 'QALYs each time (negative for a loss)', { when: !runs }),
      choice(at('priced'), 'Price is open to negotiation', { empty: 'No', labels: { false: 'No, it is fixed' } })),
  ];
}

export const itemsTable = path => repeat(path, 'Item', row, [
  adder(path, 'Add a drug', () => ({ every: '' })),
  adder(path, 'Add a running cost or utility', () => ({})),
  adder(path, 'Add a side effect or one-off cost', () => ({ at: 'start' })),
  adder(path, 'Add end-of-life care', () => ({ at: 'death' })),
], { restTitle: 'Share of patients, rebate and start' });
