// The table of items: drugs, side effects, later care and changes in utility, one row for each.

import { get, isMap, items, listOf, set } from './analysis.js';
import { rest } from './any-key.js';
import { el, fill } from './dom.js';
import { choice, claim, field, idOf, menu, select, text, ticks } from './fields.js';
import { adder, repeat } from './groups.js';
import { scaled } from './numbers.js';
import { quantity, quantityInWords } from './quantity-field.js';
import { options } from './trial-facts.js';

const timings = [
  ['', 'Continuously'],
  ['doses', 'In doses'],
  ['last', 'In the last part of life'],
  ['start', 'Once, at the start'],
  ['progression', 'Once, at progression'],
  ['death', 'Once, at death'],
];

function timingOf(item) {
  if (item.at !== undefined) return item.at;
  if (item.every !== undefined) return 'doses';
  return isMap(item.while) ? 'last' : '';
}

function timing(at, item) {
  const write = (chosen = '') => {
    const isOnce = !['', 'doses', 'last'].includes(chosen);
    set(at('at'), isOnce ? chosen : undefined);
    set(at('every'), chosen === 'doses' ? '' : undefined);
    if (isOnce || chosen === 'last' || isMap(item.while)) set(at('while'), undefined);
    if (chosen === 'last') set(at('while', 'last'), '');
  };
  claim(at('at'));
  return menu(`${idOf(at())}-timing`, 'When', timingOf(item), timings, write);
}

// One arm is chosen from a menu, and several by ticks.
function armsField(at) {
  const names = options();
  if (names.length > 2 || items(at('arms')).length > 1)
    return ticks(
      at('arms'),
      'Arms (all, if none is ticked)',
      names.map(arm => [arm, arm]),
    );
  return field(
    at('arms'),
    'Arms',
    {},
    () => true,
    (value, write, attributes) => {
      const pairs = [...new Set([...names, ...listOf(value)])].map(arm => [arm, arm]);
      return select(listOf(value)[0], [['', 'All arms'], ...pairs], arm => write(arm && [arm]), attributes);
    },
  );
}

function fields(at, item) {
  const when = timingOf(item);
  const runs = when === '' || when === 'last';
  // The key that marks a timing stays while it is being retyped.
  const kept = path => ({ write: value => set(path, value ?? '') });
  return [
    el(
      'div',
      { class: 'grid line' },
      text(at('name'), 'Name'),
      timing(at, item),
      text(at('every'), 'Dose interval', {
        when: when === 'doses',
        placeholder: 'Such as 3 weeks',
        ...kept(at('every')),
      }),
      isMap(item.while)
        ? text(at('while', 'last'), 'Time before death', {
            placeholder: 'Such as 3 months',
            ...kept(at('while', 'last')),
          })
        : choice(at('while'), 'While', {
            when: when === '' || when === 'doses',
            empty: 'Alive',
            labels: { alive: 'Alive, in any state' },
          }),
      text(at('until'), 'Stops at', { when: when !== 'start', placeholder: 'Never' }),
      armsField(at),
    ),
    el(
      'div',
      { class: 'grid amounts' },
      quantity(at('cost'), when === 'doses' ? 'Cost per dose' : 'Cost', { rate: runs }),
      quantity(at('utility'), 'Change in utility (negative for a loss)', { when: runs }),
      quantity(at('qalys'), 'QALYs each time (negative for a loss)', { when: !runs }),
      choice(at('priced'), 'Price is open to negotiation', { empty: 'No', labels: { false: 'No, it is fixed' } }),
    ),
  ];
}

function cells(item) {
  const how = timings.find(([each]) => each === timingOf(item))?.[1] ?? item.at;
  const when = [
    (item.every && `Every ${item.every}`) || (item.while?.last && `In the last ${item.while.last}`) || how,
    typeof item.while === 'string' && item.while.replace('on-t', 'on t'),
    item.from && `from ${item.from}`,
    item.until && `until ${item.until}`,
    item.share && `in a share of ${quantityInWords(item.share)}`,
  ];
  const price = [
    quantityInWords(item.cost, ['', 'last'].includes(timingOf(item))),
    item.rebate && `less ${scaled(item.rebate, 100)}%`,
  ];
  const health = [
    item.utility && `utility ${quantityInWords(item.utility)}`,
    item.qalys && `QALYs ${quantityInWords(item.qalys)}`,
  ];
  const joined = parts => parts.filter(Boolean).join(', ');
  return [
    item.name ?? 'Not named',
    joined(listOf(item.arms)) || 'All',
    joined(when),
    joined(price),
    joined(health),
  ].map(cell => el('span', {}, cell));
}

const opened = new WeakMap();

// A row says what the item is, and opens into its fields.
function row(at, item) {
  if (!isMap(item)) return null;
  opened.set(item, opened.get(item) ?? item.name === undefined);
  const summary = el('summary', { class: 'cells', id: `${idOf(at())}-row` }, cells(item));
  const fold = el(
    'details',
    {
      open: opened.get(item),
      ontoggle: () => opened.set(item, fold.open),
      oninput: () => fill(summary, cells(get(at()))),
    },
    summary,
    fields(at, item),
    rest(at(), 'Share of patients, rebate and start'),
  );
  return fold;
}

const heading = () =>
  el(
    'div',
    { class: 'cells heading', 'aria-hidden': 'true' },
    ['Item', 'Arms', 'When', 'Cost', 'Health'].map(name => el('span', {}, name)),
  );

export const itemsTable = path =>
  el(
    'div',
    { class: 'table' },
    items(path).length > 0 && heading(),
    repeat(path, 'Item', row, [
      adder(path, 'Add a drug', () => ({ every: '' })),
      adder(path, 'Add a running cost or utility', () => ({})),
      adder(path, 'Add a side effect or one-off cost', () => ({ at: 'start' })),
      adder(path, 'Add end-of-life care', () => ({ at: 'death' })),
    ]),
  );
