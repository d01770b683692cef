// Utilities, costs and discounting.

import { get, isMap } from './analysis.js';
import { list, text } from './fields.js';
import { grid, more, note, roomyGrid, section } from './groups.js';
import { quantity } from './quantity-field.js';
import { arms, perUnit } from './trial-facts.js';

export const discount = () => isMap(get('discount'))
  ? [text('discount.costs', 'Discount rate for costs', { percent: true }), text('discount.effects', 'Discount rate for effects', { percent: true })]
  : text('discount', 'Discount rate', { percent: true, hint: 'A year, such as 3.5, for costs and effects alike.' });

export const researchCosts = path => grid([['fixed', 'Fixed cost'], ['running', `Running cost ${perUnit()}`], ['patient', 'Cost of each new patient']]
  .map(([key, label]) => text([...path, key], label, { placeholder: '0' })));

function costs(arm) {
  const at = key => ['economics', 'costs', arm, key];
  return more(arm === 'all' ? 'In every arm' : `In ${arm} only`, [['economics', 'costs', arm]], roomyGrid(
    quantity(at('start'), 'Once, at the start'), quantity(at('alive'), `Alive, ${perUnit()}`), quantity(at('death'), 'Once, at death'),
    quantity(at('progression-free'), `Before progression, ${perUnit()}`), quantity(at('progressed'), `After progression, ${perUnit()}`)));
}

export const economics = {
  id: 'economics',
  title: 'Economics',
  lead: 'Turn survival into net benefit. If you leave this step empty, net benefit is the time alive.',
  form: () => [
    section('Threshold and discounting', grid(list('economics.wtp', 'Willingness to pay for a QALY', { hint: 'The first drives the verdict.' }), discount())),
    section('Utilities', note('Give one for all the time alive; or, where the trial records progression, one for before it and one for after.'), roomyGrid(
      quantity('economics.utility.alive', 'Utility while alive'), quantity('economics.utility.progression-free', 'Utility before progression'),
      quantity('economics.utility.progressed', 'Utility after progression'))),
    section('Costs for each patient', [...new Set(['all', ...arms(), ...Object.keys(get('economics.costs') ?? {})])].map(costs)),
  ],
};
