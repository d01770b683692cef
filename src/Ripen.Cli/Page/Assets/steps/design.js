// A cost-effectiveness trial, planned or finished.

import { get } from './analysis.js';
import { rest } from './any-key.js';
import { choice, list, text } from './fields.js';
import { grid, more, note, roomyGrid, section } from './groups.js';
import { capital } from './labels.js';
import { seed, simulation } from './models.js';
import { quantity } from './quantity-field.js';
import { unitField } from './trial.js';
import { perUnit } from './trial-facts.js';

const censoredCosts = { ignore: 'Ignored', bound: 'A lower bound', accrual: 'Accrued so far' };

// The other model's parameters show only while they hold a value, so that they can be cleared.
function parameters(parent) {
  const normal = get('design.model') === 'normal-normal';
  const one = (key, label, when) => quantity(`${parent}.${key}`, label, { when });
  return roomyGrid(
    one('shape', 'Weibull shape', !normal),
    one('scale', 'Weibull scale', !normal),
    one('mean', 'Mean survival', normal),
    one('sd', 'SD of survival', normal),
    one('cost-start', 'Cost at the start'),
    one('cost-rate', `Cost ${perUnit()} alive`),
    one('cost-shape', 'Shape of the costs', !normal),
    one('cost-sd', 'SD of the costs', normal),
  );
}

const plan = () => [
  choice('design.model', 'Model of survival and cost', { empty: 'Default: Weibull, gamma costs' }),
  choice('design.censored-costs', "Censored patients' costs", { labels: censoredCosts }),
  list('design.wtp', 'Willingness to pay', { hint: `${capital(perUnit())} alive.` }),
];

const priors = () =>
  more(
    'Priors of the analysis',
    ['design.priors'],
    note('Leave a prior empty to keep its default.'),
    parameters('design.priors'),
    ['control', 'treatment'].map(arm =>
      more(`For the ${arm} arm alone`, [`design.priors.${arm}`], parameters(`design.priors.${arm}`)),
    ),
  );

export const design = {
  id: 'design',
  title: 'Trial design',
  lead: 'Say what you expect to be true. Fixed values give power; distributions give assurance, which is power averaged over what might be true.',
  form: () => [
    section(
      'Analysis',
      grid(
        unitField('Not stated'),
        plan(),
        text('design.threshold', 'Certainty needed for success', { percent: true, placeholder: '95' }),
      ),
      priors(),
    ),
    section('Control arm', parameters('design.control')),
    section('Treated arm', parameters('design.treatment')),
    section(
      'Size and follow-up',
      grid(
        list('design.n', 'Total sample sizes'),
        text('design.target', 'Power to search for', { percent: true, placeholder: 'No search' }),
        quantity('design.censoring', 'End of follow-up', { wide: true }),
      ),
      more(
        'Drop-out',
        ['design.dropout'],
        grid(
          text('design.dropout.share', 'Patients who leave', { percent: true }),
          quantity('design.dropout.time', 'When they leave', { wide: true }),
        ),
      ),
      more('Simulation', ['design.trials', 'seed'], grid(text('design.trials', 'Simulated trials'), seed())),
      rest('design'),
    ),
  ],
};

export const netBenefit = {
  id: 'benefit',
  title: 'Net benefit',
  lead: 'Choose the model of survival and cost, and what time alive is worth.',
  form: () => section('Analysis', grid(plan()), priors(), simulation()),
};
