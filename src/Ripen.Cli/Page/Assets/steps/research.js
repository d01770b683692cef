// The research that is valued, whom it would help and what it costs.

import { analysis, get, isMap } from './analysis.js';
import { anyKey, rest } from './any-key.js';
import { discount, researchCosts } from './economics.js';
import { choice, claim, list, text } from './fields.js';
import { file } from './file-field.js';
import { grid, more, note, section } from './groups.js';
import { sampleFiles } from './psa.js';
import { quantity } from './quantity-field.js';
import { unitField } from './trial.js';
import { arms, timeHint } from './trial-facts.js';

const methods = { regression: 'Regression (fast)', nested: 'Nested (exact)', mcmc: 'MCMC (slow)' };

const population = () =>
  section(
    'Patients whom the decision affects',
    grid(
      analysis.command === 'voi' && unitField('Default: Years'),
      quantity('research.population.incidence', 'New patients', { fixed: true }),
      text('research.population.prevalence', 'Patients waiting now', { placeholder: '0' }),
      text('research.population.horizon', 'How long the decision stands', {
        placeholder: '10 years',
        hint: timeHint(),
      }),
      analysis.command !== 'evsi' && [text('research.lag', 'Delay from data to decision'), discount()],
    ),
  );

const cost = () =>
  section(
    'Cost of the research',
    note('In the units of net benefit: money where there are costs, and otherwise time alive.'),
    researchCosts(['research', 'cost'], true),
  );

function curves(key, words) {
  const given = isMap(get(['psa', key])) ? Object.keys(get(['psa', key])) : [];
  claim(['psa', key]);
  return grid(
    [...new Set([...arms(), ...given])].map(arm =>
      file(['psa', key, arm], `${words} of ${arm}`, { hint: 'One curve for each draw.' }),
    ),
  );
}

function ownModel() {
  claim('psa.parameters', 'psa.evppi', 'psa.studies');
  return more(
    "Use my own model's PSA sample in place of Ripen's models",
    ['psa.curves'],
    sampleFiles(),
    curves('curves', 'Survival curves'),
    curves('progression-curves', 'Progression-free curves'),
    rest('psa', 'How to read these files'),
  );
}

const terms = () =>
  section(
    'Terms of managed access',
    grid(
      [
        [
          'interim-rebate',
          'Interim rebate',
          'While the research runs, on the items whose price is open to negotiation, in place of their own rebate.',
        ],
        [
          'reversal',
          'Chance of reversal',
          'That an approval can be withdrawn, if the research goes against the treatment.',
        ],
        ['looks', 'Times of planned reviews', 'At each, the plan may stop and decide; the last one decides.'],
        ['lag', 'Delay from data to decision', timeHint()],
      ].map(([key, label, hint]) => anyKey(['research', key], { label, hint })),
    ),
  );

function form() {
  const others = [population(), cost(), terms()];
  return [
    section(
      'Further follow-up',
      grid(
        list('research.follow-up', 'Lengths of further follow-up', { hint: timeHint() }),
        choice('research.method', 'Method', { labels: methods }),
        quantity('research.dropout', 'Rate of drop-out'),
      ),
      more(
        'Recruit more patients',
        ['research.recruit'],
        grid(
          anyKey('research.recruit.patients', { label: 'Patients in all' }),
          text('research.recruit.over', 'Recruited over', { hint: timeHint() }),
          choice('research.recruit.into', 'Into', { labels: { 'new-trial': 'A new trial' } }),
        ),
      ),
      ownModel(),
      rest('research'),
    ),
    others,
  ];
}

export const research = {
  id: 'research',
  title: 'Research',
  lead: 'Say how much longer the trial might run, and what waiting would cost.',
  form,
};

export const worth = {
  id: 'worth',
  title: 'Population and cost',
  lead: 'Optional. With these, Ripen weighs what a study is worth against what it costs, and finds the size that pays best.',
  form: () => [population(), cost()],
};
