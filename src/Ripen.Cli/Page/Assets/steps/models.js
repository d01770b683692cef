// The survival models, and how they are fitted and averaged.

import { get, isMap, items, set } from './analysis.js';
import { markup } from './dom.js';
import { panel } from './feedback.js';
import { choice, list, text, ticks } from './fields.js';
import { adder, beside, grid, more, note, repeat, section } from './groups.js';
import { choicesAt } from './keys.js';
import { catalogue } from './server.js';
import { timeHint, trialPreview } from './trial-facts.js';

const families = {
  exponential: 'Exponential', weibull: 'Weibull', gompertz: 'Gompertz', gamma: 'Gamma', lognormal: 'Log-normal', loglogistic: 'Log-logistic',
  gengamma: 'Generalized gamma', genf: 'Generalized F', spline: 'Spline', piecewise: 'Piecewise exponential',
};

const effects = {
  separate: 'Each arm on its own', constant: 'Constant', varying: 'Varying with time', step: 'Changes at a change-point',
  delay: 'Starts after a delay', loss: 'Lost at a change-point', converging: 'Hazards converge', rejoin: 'Rejoins the control',
};

const criteria = { aic: 'AIC', bic: 'BIC', dic: 'DIC', waic: 'WAIC', loo: 'Leave-one-out', pml: 'Pseudo-marginal likelihood', equal: 'Equal weights' };

const chosen = () => get('models') === undefined ? catalogue.standardModels : items('models');

function ownModel(at, { family, effect }) {
  const changes = ['step', 'delay', 'loss', 'converging', 'rejoin'].includes(effect);
  return grid(
    text(at('name'), 'Name'), choice(at('family'), 'Family', { labels: families, empty: false }),
    choice(at('effect'), 'Treatment effect', { labels: effects }), choice(at('cure'), 'Cure fraction', { empty: 'None', labels: { 'non-mixture': 'Non-mixture' } }),
    text(at('knots'), 'Number of inner knots', { when: family === 'spline', placeholder: '1' }), choice(at('scale'), 'Spline scale', { when: family === 'spline' }),
    text(at('changes'), 'Number of changes', { when: family === 'piecewise' }),
    text(at('change-after'), 'Earliest change-point', { when: changes || family === 'piecewise' }),
    choice(at('baseline'), 'Control\'s hazard at that point', { when: changes }),
    list(at('covariates'), 'Covariates', { wide: true, hint: 'Columns of the trial file.' }));
}

function newModel() {
  set('models', [...chosen()]);
  let number = 1;
  while (chosen().some(model => model.name === `model ${number}`))
    number++;
  return { name: `model ${number}`, family: 'weibull', effect: 'constant' };
}

export const seed = () => text('seed', 'Seed', { hint: 'The same seed gives the same results.' });

export const simulation = () => more('Simulation', ['draws', 'seed'], grid(text('draws', 'Number of draws', { hint: 'More are slower, and more precise.' }), seed()));

export const models = {
  id: 'models',
  title: 'Models',
  lead: 'Choose the curves that extend survival beyond the trial. Ripen fits each, and averages them.',
  form: () => beside([
    // An empty list is kept, so that unticking everything is refused and does not bring back the defaults.
    section('Survival models',
      ticks('models', 'Families, fitted to each arm on its own', choicesAt('models.family').map(family => [family, families[family] ?? family]), {
        read: () => chosen().filter(model => !isMap(model)),
        write: (ticked = []) => set('models', [...ticked, ...chosen().filter(isMap)]),
      }),
      note('For a shared treatment effect, a cure fraction, covariates, more knots or a change-point, add a model of your own.'),
      repeat('models', 'Model', ownModel, [adder('models', 'Add a model', newModel)], { only: isMap, remove: rest => set('models', rest) })),
    section('Fitting and extrapolation',
      grid(
        text('horizon', 'Time horizon', { hint: timeHint() }), list('times', 'Times to tabulate', { placeholder: 'Automatic' }),
        choice('inference', 'Inference', { empty: 'Default: Maximum likelihood', labels: { ml: 'Maximum likelihood', bayes: 'Bayesian' } }),
        choice('weights', 'Weight the models by', { labels: criteria }), text('cycle', 'Cycle length', { hint: 'For the workbook\'s transition probabilities.' })),
      more('Waning of the treatment effect', ['waning'], grid(text('waning.from', 'Starts to fade at', { hint: timeHint() }), text('waning.to', 'Has gone by'))),
      simulation()),
  ], panel('What the trial\'s hazards look like', trialPreview, 'Charts that guide the choice will appear here once you have given a trial.',
    reply => markup(reply.diagnostics))),
};
