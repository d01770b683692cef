// How the results are shown, and any key that belongs to no other step.

import { items } from './analysis.js';
import { named, rest } from './any-key.js';
import { choice, claim, text } from './fields.js';
import { grid, note, section } from './groups.js';
import { options } from './trial-facts.js';

const inOtherSteps = [
  'version',
  'trial',
  'files',
  'horizon',
  'times',
  'cycle',
  'discount',
  'draws',
  'seed',
  'inference',
  'weights',
  'families',
  'models',
  'drift',
  'waning',
  'comparators',
  'background',
  'evidence',
  'economics',
  'scenarios',
  'sensitivity',
  'research',
  'psa',
  'design',
  'reconstruct',
];

function form() {
  const ownNames = [...items('models'), ...items('economics.items')].map(item => item?.name).filter(Boolean);
  claim(...inOtherSteps);
  return [
    section(
      'Title and units',
      grid(
        text('report.title', 'Title', { wide: true, placeholder: 'The question' }),
        choice('report.unit', 'Show times in', { empty: 'Automatic' }),
        text('report.currency', 'Currency', { suggestions: ['£', '€', '$'], hint: 'Such as £ or CHF.' }),
      ),
    ),
    section(
      'Labels',
      note('Give arms, models, items and parameters the names that a committee should read.'),
      named('report.labels', { always: options(), offered: ownNames }),
      rest([], 'Other settings'),
    ),
  ];
}

export const report = { id: 'report', title: 'Report', lead: 'Optional. Choose how the results are shown.', form };
