// What keys and choices are called in forms. One that is not here is called by its own name.

import { keyAt, namesOf } from './keys.js';
import { catalogue } from './server.js';

export const capital = text => text.charAt(0).toUpperCase() + text.slice(1);

const spelt = name => capital(name.replaceAll('-', ' '));

// The longest ending of a path that stands here names it.
const keyLabels = new Map(
  Object.entries({
    wtp: 'Willingness to pay',
    horizon: 'Time horizon',
    'population.horizon': 'How long the decision stands',
    discount: 'Discount rate',
    draws: 'Number of draws',
    psa: 'PSA sample',
    qalys: 'QALYs',
    id: 'Identifier',
    where: 'Rows to keep',
    only: 'Arms to keep',
    files: 'Reading of files',
    background: 'General population',
    'event-codes': 'Values that are events',
    'male-code': 'Value that means male',
    'at-risk': 'Number at risk',
    'kaplan-meier-until': 'Use Kaplan-Meier until',
    families: 'Choice of family',
    boundary: 'Boundary knots',
    awr: 'Under approval with research',
    oir: 'Only in research',
    lag: 'Delay from data to decision',
    'most-draws': 'Most draws',
    'dropout-by-arm': 'Drop-out in particular arms',
    dropout: 'Drop-out',
    'cut-earlier-by': 'Endpoints from an earlier data cut',
    'drift.trend': 'Trend of the hazard',
    'drift.hazard-ratio': 'Widest hazard ratio',
    'drift.endpoint': 'What the times measure',
    'background.ratio': 'Mortality ratio',
    'background.per': 'Period of each figure',
    'background.scale': 'People per figure',
    'by-age': 'Utility falls with age',
    'trial.progression': 'Progression-free survival',
    'trial.treatment': 'Time on treatment',
    'trial.cut': 'Data cut',
    'items.from': 'Starts at',
    'items.until': 'Stops at',
    'items.while': "Patient's state",
    'psa.better': 'Which is better',
    'psa.incremental': 'Columns are differences',
    'true-model': 'Model that generates patients',
    'progression-curves': 'Curves of progression-free survival',
    reversal: 'Chance that approval can be withdrawn',
    'progression-free': 'Before progression',
    progressed: 'After progression',
    'items.share': 'Share of patients, from 0 to 1',
    'research.follow-up': 'Further follow-up',
    'last-contact': 'Time of last contact',
    evppi: 'Partial EVPI',
    sd: 'Standard deviation',
  }),
);

const choiceLabels = new Map(
  Object.entries({
    true: 'Yes',
    false: 'No',
    ml: 'Maximum likelihood',
    bayes: 'Bayesian',
    nice: "NICE's, from the QALY shortfall",
    aic: 'AIC',
    bic: 'BIC',
    dic: 'DIC',
    waic: 'WAIC',
    loo: 'Leave-one-out',
    pml: 'Pseudo-marginal likelihood',
    'ara-brazier': "Ara and Brazier's formula",
    'by-arm': 'Each arm has its own',
    shared: 'The arms share one',
    'log-ratio': 'Log hazard ratio',
    'progression-free': 'Progression-free',
    'non-mixture': 'Non-mixture',
    overall: 'Overall survival',
    progression: 'Progression-free survival',
    treatment: 'Time on treatment',
    'weibull-gamma': 'Weibull, gamma costs',
    'normal-normal': 'Normal, normal costs',
    'weibull-lognormal': 'Weibull, log-normal costs',
  }),
);

const percentages = [
  'discount',
  'discount.costs',
  'discount.effects',
  'background.male',
  'economics.items.rebate',
  'research.interim-rebate',
  'research.reversal',
];

export function labelAt(path) {
  const names = namesOf(path);
  if (keyAt(path)?.name === '*') return names.at(-1);
  const ending = names.map((_, i) => names.slice(i).join('.')).find(each => keyLabels.has(each));
  return keyLabels.get(ending) ?? spelt(names.at(-1));
}

/** Such as "Economics › Utility › Alive". */
export const trailAt = path =>
  namesOf(path)
    .map((_, i, names) => labelAt(names.slice(0, i + 1)))
    .join(' › ');

export const choiceLabel = (path, value) =>
  (namesOf(path)[0] === 'models' && catalogue.families[value]) || choiceLabels.get(value) || spelt(value);

/** Whether it is typed as a percentage, and kept as a proportion. */
export const isPercentage = path => percentages.includes(namesOf(path).join('.'));

export function meaningAt(path) {
  const meaning = keyAt(path)?.meaning.replace(/`(.+?)`/g, (_, name) => `“${name}”`);
  return isPercentage(path) ? meaning.replace(/, (such as 0\.\d+|from 0 to 1)/, '') : meaning;
}
