// Utilities, costs and discounting.

import { get, isMap } from './analysis.js';
import { anyKey, rest } from './any-key.js';
import { choice, claim, list, text } from './fields.js';
import { grid, more, note, roomyGrid, section } from './groups.js';
import { itemsTable } from './items.js';
import { quantity } from './quantity-field.js';
import { options, perUnit } from './trial-facts.js';

export const discount = () => anyKey('discount', { hint: 'Per year, such as 3.5.' });

export const researchCosts = (path, isRate) =>
  grid(
    text([...path, 'fixed'], 'Fixed cost', { placeholder: '0' }),
    isRate
      ? quantity([...path, 'running'], 'Running cost', { fixed: true })
      : text([...path, 'running'], `Running cost ${perUnit()}`, { placeholder: '0' }),
    text([...path, 'patient'], 'Cost of each new patient', { placeholder: '0' }),
  );

function costs(arm) {
  const at = key => ['economics', 'costs', arm, key];
  return more(
    arm === 'all' ? 'In every arm' : `In ${arm} only`,
    [['economics', 'costs', arm]],
    roomyGrid(
      quantity(at('start'), 'Once, at the start'),
      quantity(at('death'), 'Once, at death'),
      quantity(at('alive'), 'While alive'),
      quantity(at('progression-free'), 'Before progression'),
      quantity(at('progressed'), 'After progression'),
    ),
  );
}

function form() {
  const given = isMap(get('economics.costs')) ? Object.keys(get('economics.costs')) : [];
  const severities = { nice: "NICE's, from the QALY shortfall", 1.2: 'Fixed at 1.2', 1.7: 'Fixed at 1.7' };
  claim('economics.costs');
  return [
    section(
      'Threshold and discounting',
      grid(
        list('economics.wtp', 'Willingness to pay for a QALY', { hint: 'The first drives the verdict.' }),
        text('report.currency', 'Currency', { suggestions: ['£', '€', '$'], hint: 'Such as £ or CHF.' }),
        discount(),
        choice('economics.severity', 'Weight for severity', {
          values: ['nice', '1.2', '1.7'],
          labels: severities,
          empty: 'None',
          hint: "NICE's needs a life table, under Outside evidence.",
        }),
      ),
    ),
    section(
      'Utilities',
      note(
        'A utility is the quality of life, from 0 to 1, that turns years into quality-adjusted life years (QALYs). ' +
          'Give one for all the time alive; or, where the trial records progression, one for before it and one for after.',
      ),
      roomyGrid(
        quantity('economics.utility.alive', 'Utility while alive'),
        quantity('economics.utility.progression-free', 'Utility before progression'),
        quantity('economics.utility.progressed', 'Utility after progression'),
        anyKey('economics.utility.by-age'),
      ),
    ),
    section(
      'Drugs, side effects and other items',
      note("Each is per patient. Open a drug's price to negotiation to get the rebate at which it breaks even."),
      itemsTable(['economics', 'items']),
    ),
    section('Other costs per patient', [...new Set(['all', ...options(), ...given])].map(costs), rest('economics')),
  ];
}

export const economics = {
  id: 'economics',
  title: 'Economics',
  lead: 'Turn survival into net benefit. If you leave this step empty, net benefit is the time alive.',
  form,
};
