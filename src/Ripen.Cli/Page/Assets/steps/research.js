// The research that is valued, whom it would help and what it costs.

import { analysis, get } from './analysis.js';
import { discount, researchCosts } from './economics.js';
import { choice, list, text } from './fields.js';
import { file } from './file-field.js';
import { grid, more, note, section } from './groups.js';
import { sampleFiles } from './psa.js';
import { quantity } from './quantity-field.js';
import { unitField } from './trial.js';
import { arms, perUnit, timeHint } from './trial-facts.js';

const methods = { regression: 'Regression (fast)', nested: 'Nested (exact)', mcmc: 'MCMC (slow)' };

const population = () => section('Patients whom the decision affects', grid(
  analysis.command === 'voi' && unitField('Default: Years'),
  text('research.population.incidence', `New patients ${perUnit()}`), text('research.population.prevalence', 'Patients waiting now', { placeholder: '0' }),
  text('research.population.horizon', 'How long the decision stands', { placeholder: '10 years', hint: timeHint() }),
  text('research.lag', 'Delay from data to decision'), analysis.command !== 'evsi' && discount()));

const cost = () => section('Cost of the research', note('In the units of net benefit: money where there are costs, and otherwise time alive.'),
  researchCosts(['research', 'cost']));

const ownModel = () => more('Use my own model\'s PSA sample in place of Ripen\'s models', ['psa.curves'], sampleFiles(), grid(
  [...new Set([...arms(), ...Object.keys(get('psa.curves') ?? {})])].map(arm =>
    file(['psa', 'curves', arm], `Survival curves of ${arm}`, { hint: 'One curve for each draw.' }))));

export const research = {
  id: 'research',
  title: 'Research',
  lead: 'Say how much longer the trial might run, and what waiting would cost.',
  form: () => [
    section('Further follow-up',
      grid(
        list('research.follow-up', 'Lengths of further follow-up', { hint: timeHint() }), choice('research.method', 'Method', { labels: methods }),
        quantity('research.dropout', `Rate of drop-out ${perUnit()}`)),
      more('Recruit more patients', ['research.recruit'], grid(
        text('research.recruit.patients', 'Patients in all'), text('research.recruit.over', 'Recruited over', { hint: timeHint() }),
        choice('research.recruit.into', 'Into', { labels: { 'new-trial': 'A new trial' } }))),
      ownModel()),
    population(),
    cost(),
  ],
};

export const worth = {
  id: 'worth',
  title: 'Population and cost',
  lead: 'Optional. With these, Ripen weighs what a study is worth against what it costs, and finds the size that pays best.',
  form: () => [population(), cost()],
};
