// The general population's mortality, and counts of survivors from outside the trial.

import { get, set } from './analysis.js';
import { choice, text } from './fields.js';
import { file } from './file-field.js';
import { adder, grid, note, repeat, section } from './groups.js';
import { armField, isOpinion } from './opinions.js';
import { unit } from './trial-facts.js';

const uses = {
  'after-trial': 'Add it after the trial', always: 'Add it throughout', floor: 'As a floor to the hazard',
  likelihood: 'In the likelihood (excess hazard)', none: 'Only to compare',
};

const mixes = { static: 'The sexes\' rates', dynamic: 'The sexes\' survival', individual: 'Each patient\'s survival' };

function background() {
  const when = get('background.table') !== undefined;
  return section('General population', grid(
    file('background.table', 'Life table', {
      wide: true,
      forget: () => set('background.period', undefined),
      hint: 'Columns age, male and female with annual probabilities of death; or a table from the ONS or the Human Mortality Database.',
    }),
    text('background.age', 'Age at the start', { when, placeholder: 'From the trial' }),
    text('background.male', 'Male', { when, percent: true, placeholder: 'From the trial' }),
    text('background.period', 'Period', { when }), choice('background.apply', 'Use of its mortality', { when, labels: uses }),
    choice('background.mix', 'Average over', { when, labels: mixes, empty: `Default: ${mixes.static}` })));
}

const intervals = (path, survivors) => repeat(path, 'Interval', at => grid(
  text(at('start'), `Start (${unit()})`), text(at('stop'), `End (${unit()})`), text(at('at-risk'), 'Alive at the start'),
  survivors && text(at('survived'), 'Alive at the end'),
), [adder(path, 'Add an interval', () => ({}))], { least: 1 });

const source = (at, { counts, population }) => [
  grid(text(at('name'), 'Name of this source', { placeholder: 'Optional' }), armField(at('arm')),
    choice(at('bound'), 'The counts are', { empty: 'An estimate of survival', labels: { upper: 'An upper bound on survival' } })),
  population ? [note('Survivors are taken from the life table. The number alive at the start sets the weight of this evidence.'), intervals(at('population'), false)]
    : typeof counts === 'object' ? intervals(at('counts'), true)
    : file(at('counts'), 'Counts file', { hint: 'Columns start, stop, at_risk and survived.' }),
];

export const evidence = {
  id: 'outside',
  title: 'Outside evidence',
  lead: 'Keep the curves plausible with a life table, or with counts from a registry or an older trial. Both are optional.',
  form: () => [
    background(),
    section('Counts of survivors', repeat('evidence', 'Source', source, [
      adder('evidence', 'Type counts', () => ({ counts: [{}] })),
      adder('evidence', 'Add counts from a file', () => ({})),
      adder('evidence', 'Add counts from the life table', () => ({ population: [{}] })),
    ], { only: item => !isOpinion(item) })),
  ],
};
