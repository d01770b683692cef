// A PSA sample from the user's own model, and the studies to value with it.

import { set } from './analysis.js';
import { rest } from './any-key.js';
import { researchCosts } from './economics.js';
import { choice, claim, list, text } from './fields.js';
import { file } from './file-field.js';
import { adder, grid, more, note, repeat, roomyGrid, section } from './groups.js';
import { seed } from './models.js';

export const sampleFiles = () =>
  roomyGrid(
    file('psa.costs', 'Costs', { hint: 'One column per option.' }),
    file('psa.effects', 'Effects', { hint: 'One column per option.' }),
    file('psa.net-benefit', 'Or net benefits', { hint: 'In place of costs and effects.' }),
    list('psa.wtp', 'Willingness to pay', { hint: 'For a unit of effect.' }),
    text('psa.effect-unit', 'Name of that unit', { hint: 'Such as QALY.' }),
  );

export const sample = {
  id: 'sample',
  title: 'PSA sample',
  lead: "Give your model's probabilistic sensitivity analysis. Every file has one row per draw, in the same order.",
  form: () => [
    claim('psa.studies', 'psa.evppi', 'psa.curves', 'psa.progression-curves'),
    section('Inputs', grid(file('psa.parameters', 'Parameters', { wide: true, hint: 'One column per parameter.' }))),
    section(
      'Outcomes',
      sampleFiles(),
      rest('psa', 'How to read the files'),
      rest('files', 'Decimal mark and code page'),
    ),
    section(
      'Partial EVPI',
      note('With no groups, each parameter is valued alone.'),
      repeat('psa.evppi', 'Group', at => list(at(), 'Parameters in the group'), [
        adder('psa.evppi', 'Add a group', () => ''),
      ]),
    ),
  ],
};

const kinds = {
  binomial: 'proportion',
  normal: 'mean',
  poisson: 'rate',
  'binary-trial': 'trial with a yes-or-no outcome',
  'survival-trial': 'trial of survival',
  summaries: 'kind that you simulated',
};

// A study's kind is the key that names its parameters, so that key stays even when it is emptied.
function study(at, item) {
  const is = kind => ({ when: item[kind] !== undefined });
  const subject = (control, kind, label, hint) =>
    control(at(kind), label, { ...is(kind), hint, write: value => set(at(kind), value ?? '') });
  const pair = "The control arm's, then the treated arm's.",
    trial = { when: is('binary-trial').when || is('survival-trial').when };
  const fields = grid(
    text(at('name'), 'Name'),
    list(at('n'), 'Total sample sizes'),
    subject(text, 'binomial', 'Probability that it observes', 'A column of the parameters.'),
    subject(text, 'normal', 'Mean that it observes', 'A column of the parameters.'),
    subject(text, 'poisson', 'Rate that it observes', 'A column of the parameters.'),
    subject(list, 'binary-trial', 'The two probabilities', pair),
    subject(list, 'survival-trial', 'The two rates', pair),
    text(at('sd'), 'SD of one observation', is('normal')),
    choice(at('link'), 'Scale of the observations', is('normal')),
    text(at('exposure'), 'Time watched', is('poisson')),
    choice(at('effect'), 'Second parameter is a ratio', trial),
    choice(at('summary'), 'What the trial reports', trial),
    text(at('follow-up'), 'Follow-up of the last patient', is('survival-trial')),
    text(at('accrual'), 'Length of accrual', is('survival-trial')),
    text(at('dropout'), 'Rate of drop-out', is('survival-trial')),
    text(at('shape'), 'Weibull shape', is('survival-trial')),
    text(at('duration'), 'Duration', { placeholder: 'Automatic' }),
    text(at('recruitment'), 'Recruits in each unit of time', { placeholder: 'Optional' }),
  );
  const oneFile = own => file(own(), 'Summaries', { hint: 'Of data that you simulated from each draw, at this size.' });
  const summaries = repeat(at('summaries'), 'Size', oneFile, [adder(at('summaries'), 'Add a size', () => '')], {
    least: 1,
  });
  return [
    fields,
    is('summaries').when && summaries,
    more('This study has a cost of its own', [at('cost')], researchCosts(at('cost'))),
  ];
}

export const studies = {
  id: 'studies',
  title: 'Studies',
  lead: 'Optional. Describe the studies that you might run, to get the value of each at every size.',
  form: () => [
    section(
      'Planned studies',
      repeat(
        'psa.studies',
        'Study',
        study,
        Object.entries(kinds).map(([kind, words]) =>
          adder('psa.studies', `Add a ${kind.endsWith('trial') ? '' : 'study of a '}${words}`, () => ({ [kind]: '' })),
        ),
      ),
    ),
    section('Simulation', grid(seed())),
  ],
};
