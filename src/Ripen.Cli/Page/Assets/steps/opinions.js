// Experts' opinions, each beside what it amounts to.

import { analysis, get, items, listOf } from './analysis.js';
import { expertFields, hasAnswered } from './expert.js';
import { paintPanels, panel } from './feedback.js';
import { choice, claim, list, text } from './fields.js';
import { adder, beside, grid, repeat } from './groups.js';
import { Live } from './live.js';
import { blankDistribution } from './quantity-field.js';
import { unitField } from './trial.js';
import { arms, found, trialSettings, unit } from './trial-facts.js';

const quantities = {
  survival: 'Survival at a time',
  'conditional-survival': 'Conditional survival',
  median: 'Median survival',
  mean: 'Mean survival',
  rmst: 'Restricted mean survival',
  'hazard-ratio': 'Hazard ratio at a time',
  'rmst-difference': 'Gain in restricted mean',
  'mean-difference': 'Gain in mean survival',
};

const lives = new WeakMap();

export const isOpinion = item => item?.opinion !== undefined;

/** With `compares`, the arm is the one that is set against the control. */
export function armField(path, compares = false) {
  const usual = arms().filter(arm => (arm === found('control')) !== compares);
  return choice(path, 'Arm', {
    names: arms(),
    empty: usual.length === 1 ? `Default: ${usual[0]}` : 'Not chosen',
    when: arms().length > 1,
  });
}

// The items before it stand in only to keep its place, so that messages name its fields and no other item's faults.
function opinionPreview(place) {
  const opinion = get(['evidence', place]);
  if (!lives.has(opinion)) lives.set(opinion, new Live('opinions', paintPanels));
  const experts = listOf(opinion.experts),
    answered = experts.slice(0, experts.findLastIndex(hasAnswered) + 1);
  const evidence = [...Array(place).fill({ name: 'other' }), { ...opinion, experts: answered }];
  lives.get(opinion).follow(answered.length > 0 ? { ...trialSettings(), horizon: get('horizon'), evidence } : null);
  return lives.get(opinion);
}

function opinionFields(at, { opinion }) {
  const experts = at('experts'),
    percent = /survival$/.test(opinion);
  const ofCounts = ['start', 'stop', 'at-risk', 'survived', 'deaths', 'lost'].map(key => at('columns', key));
  claim(...['counts', 'population', 'bias', 'bound', 'where'].map(key => at(key)), ...ofCounts);
  return beside(
    [
      grid(
        choice(at('opinion'), 'What was judged', { labels: quantities, empty: false }),
        list(at('at'), 'At time', {
          when: !['median', 'mean', 'mean-difference'].includes(opinion),
          hint: `In ${unit()}, or as in 10 years.`,
        }),
        text(at('given'), 'Among those alive at', {
          when: opinion === 'conditional-survival',
          placeholder: 'A year before',
        }),
        armField(at('arm'), /ratio|difference/.test(opinion)),
        choice(at('pool'), 'Pooling', { labels: { log: 'Logarithmic' }, when: items(experts).length > 1 }),
        text(at('name'), 'Name of this opinion', { placeholder: 'Optional' }),
      ),
      repeat(
        experts,
        'Expert',
        (own, expert) => expertFields(own, expert, percent),
        [
          adder(experts, 'Add an expert', () => ({})),
          adder(experts, 'Add a distribution', () => blankDistribution(percent ? 'beta' : 'normal')),
          adder(experts, 'Add from a file', () => ({ file: '' })),
        ],
        { least: 1 },
      ),
    ],
    panel(
      'What these judgements amount to',
      () => opinionPreview(at().at(-1)),
      "Type an expert's limits to see the fitted distribution, the pool, and how many patients it is worth.",
    ),
  );
}

export const opinions = {
  id: 'experts',
  title: 'Experts',
  lead: "Enter any judgements about the long term. An expert's limits are for the true value among all such patients, not for one patient.",
  form: () => [
    analysis.command === 'elicit' && !get('trial.file') && grid(unitField('Not stated')),
    repeat(
      'evidence',
      'Opinion',
      opinionFields,
      [adder('evidence', 'Add an opinion', () => ({ opinion: 'survival', experts: [{}] }))],
      { only: isOpinion },
    ),
  ],
};
