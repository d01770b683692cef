// The general population's mortality, and counts of survivors from outside the trial.

import { get, isMap, set } from './analysis.js';
import { anyKey, rest } from './any-key.js';
import { choice, claim, text } from './fields.js';
import { file } from './file-field.js';
import { adder, grid, note, repeat, section } from './groups.js';
import { armField, isOpinion } from './opinions.js';
import { quantity } from './quantity-field.js';
import { unit } from './trial-facts.js';

const uses = {
  'after-trial': 'Add it after the trial',
  always: 'Add it throughout',
  floor: 'As a floor to the hazard',
  likelihood: 'In the likelihood (excess hazard)',
  none: 'Only to compare',
};

const mixes = { static: "The sexes' rates", dynamic: "The sexes' survival", individual: "Each patient's survival" };

function background() {
  const when = get('background.table') !== undefined;
  return section(
    'General population',
    grid(
      anyKey('background.table', {
        label: 'Life table',
        wide: true,
        forget: () =>
          ['period', 'per', 'figures', 'scale', 'where', 'columns'].forEach(key => set(['background', key], undefined)),
        hint: 'Columns age, male and female with annual probabilities of death; or a table from the ONS or the Human Mortality Database.',
      }),
      text('background.age', 'Age at the start', { when, placeholder: 'From the trial' }),
      text('background.male', 'Male', { when, percent: true, placeholder: 'From the trial' }),
      text('background.period', 'Period', { when }),
      choice('background.apply', 'Use of its mortality', { when, labels: uses }),
      choice('background.mix', 'Average over', { when, labels: mixes, empty: `Default: ${mixes.static}` }),
      quantity('background.ratio', 'Mortality ratio', {
        when,
        hint: "The patients' mortality from other causes, over the population's.",
      }),
    ),
    when && rest('background', 'How to read the table'),
  );
}

const intervals = (path, survivors) =>
  repeat(
    path,
    'Interval',
    at =>
      grid(
        text(at('start'), `Start (${unit()})`),
        text(at('stop'), `End (${unit()})`),
        text(at('at-risk'), 'Alive at the start'),
        survivors && text(at('survived'), 'Alive at the end'),
      ),
    [adder(path, 'Add an interval', () => ({}))],
    { least: 1 },
  );

const source = (at, { counts, population }) => [
  claim(...['counts', 'population', 'opinion', 'at', 'given', 'pool', 'experts'].map(key => at(key))),
  claim(
    ...(population || typeof counts === 'object'
      ? [at('where'), at('columns')]
      : [at('columns', 'labels'), at('columns', 'experts')]),
  ),
  grid(
    text(at('name'), 'Name of this source', { placeholder: 'Optional' }),
    armField(at('arm')),
    choice(at('bound'), 'The counts are', {
      empty: 'An estimate of survival',
      labels: { upper: 'An upper bound on survival' },
    }),
    text(at('weight'), 'Weight', { hint: '0.5 counts it as half as much.' }),
    quantity(at('bias'), 'Bias, as a hazard ratio', {
      when: !population,
      hint: "These patients' hazard over the arm's.",
    }),
  ),
  population
    ? [
        note(
          'Survivors are taken from the life table. The number alive at the start sets the weight of this evidence.',
        ),
        intervals(at('population'), false),
      ]
    : typeof counts === 'object'
      ? intervals(at('counts'), true)
      : file(at('counts'), 'Counts file', { hint: 'Columns start, stop, at_risk and survived.' }),
];

export const evidence = {
  id: 'outside',
  title: 'Outside evidence',
  lead: 'Keep the curves plausible with a life table, or with counts from a registry or an older trial. Both are optional.',
  form: () => [
    background(),
    section(
      'Counts of survivors',
      repeat(
        'evidence',
        'Source',
        source,
        [
          adder('evidence', 'Type counts', () => ({ counts: [{}] })),
          adder('evidence', 'Add counts from a file', () => ({})),
          adder('evidence', 'Add counts from the life table', () => ({ population: [{}] })),
        ],
        { only: item => isMap(item) && !isOpinion(item), restTitle: 'How to read the file' },
      ),
    ),
  ],
};
