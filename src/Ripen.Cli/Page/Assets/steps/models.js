// The survival models, and how they are fitted and averaged.

import { get, isMap, items, set } from './analysis.js';
import { anyKey, rest } from './any-key.js';
import { markup } from './dom.js';
import { panel } from './feedback.js';
import { choice, claim, field, idOf, list, menu, select, text, ticks } from './fields.js';
import { adder, beside, grid, more, note, repeat, roomyGrid, section } from './groups.js';
import { choicesAt } from './keys.js';
import { choiceLabel } from './labels.js';
import { quantity } from './quantity-field.js';
import { bare, catalogue } from './server.js';
import { arms, timeHint, trialPreview } from './trial-facts.js';

const effects = {
  separate: 'Each arm on its own',
  constant: 'Constant',
  varying: 'Varying with time',
  step: 'Changes at a change-point',
  delay: 'Starts after a delay',
  loss: 'Lost at a change-point',
  temporary: 'Lasts for a time',
  converging: 'Hazards converge',
  diverging: 'Hazards diverge',
  rejoin: 'Rejoins the control',
};

const endpoints = ['overall', 'progression', 'treatment'];

// In version 2, with no models named and no criterion, drift has all the weight and the families stand beside it.
const hasDefaultDrift = () =>
  Number(get('version')) >= 2 && get('models') === undefined && typeof get('weights') !== 'string';

function chosen() {
  if (get('models') !== undefined) return items('models');
  return hasDefaultDrift() ? ['drift', ...catalogue.standardModels] : catalogue.standardModels;
}

const nameOf = model => (isMap(model) ? (model.name ?? model.family) : model);

const isDrift = model => (isMap(model) ? model.family : model) === 'drift';

// Naming the models must not move the weight off drift, nor leave it on a model that has gone.
function setModels(list) {
  if (hasDefaultDrift() && get('weights') === undefined) set('weights', bare({ drift: '1' }));
  const gone = chosen()
    .map(nameOf)
    .filter(name => !list.map(nameOf).includes(name));
  for (const name of isMap(get('weights')) ? gone : []) set(['weights', name], undefined);
  // An empty list is kept, so that unticking everything is refused and does not bring back the defaults.
  set('models', list);
}

let showsOwnWeights = false;

const ownWeight = name =>
  text(['weights', name], `Weight of ${catalogue.families[name] ?? name}`, { placeholder: '0' });

function weighting() {
  const weights = get('weights');
  const isAllOnDrift = isMap(weights) ? Object.keys(weights).join() === 'drift' : hasDefaultDrift();
  const isOwn = isMap(weights) && (showsOwnWeights || !isAllOnDrift);
  const pairs = [
    ...(chosen().includes('drift') ? [['drift', 'Drift alone, with the others beside it']] : []),
    ['', 'An average of the models, by their fit'],
    ...choicesAt('weights').map(each => [
      each,
      each === 'equal' ? 'An equal average' : `An average, by ${choiceLabel('weights', each)}`,
    ]),
    ['own', 'Weights of my own'],
  ];
  const write = way => {
    showsOwnWeights = way === 'own';
    set('models', [...chosen()]);
    const first = way === 'drift' ? 'drift' : nameOf(chosen()[0]);
    set('weights', way === 'drift' || way === 'own' ? bare({ [first]: '1' }) : way);
  };
  const shown = isOwn ? 'own' : (isAllOnDrift && 'drift') || weights;
  const hint =
    isAllOnDrift &&
    !isOwn &&
    'Drift lets the hazard go on changing after the data end, by as much as it did in past trials.';
  return [
    field(
      'weights',
      'The answer rests on',
      { write, hint, wide: true },
      () => true,
      (_, choose, attributes) => select(shown, pairs, choose, attributes),
    ),
    isOwn && grid([...new Set([...chosen().map(nameOf).filter(Boolean), ...Object.keys(weights)])].map(ownWeight)),
  ];
}

function ownModel(at, { family, effect = 'separate' }) {
  const changes = !['separate', 'constant', 'varying'].includes(effect);
  const isSpline = family === 'spline';
  const hasChangePoints = changes || family === 'piecewise';
  // One number is a count of knots, and several are their times.
  const writeKnots = typed => set(at('knots'), typed?.length === 1 && /^\d+$/.test(typed[0]) ? typed[0] : typed);
  return grid(
    text(at('name'), 'Name'),
    choice(at('family'), 'Family', { empty: false }),
    choice(at('effect'), 'Treatment effect', { labels: effects }),
    choice(at('cure'), 'Cure fraction', { empty: 'None' }),
    list(at('knots'), 'Inner knots', {
      when: isSpline,
      placeholder: '1',
      hint: 'Their number, or their times.',
      write: writeKnots,
    }),
    choice(at('scale'), 'Spline scale', { when: isSpline }),
    list(at('boundary'), 'Boundary knots', { when: isSpline }),
    text(at('changes'), 'Number of changes', { when: hasChangePoints, placeholder: 'Automatic' }),
    text(at('change-after'), 'Earliest change-point', { when: hasChangePoints }),
    choice(at('baseline'), "Control's hazard at that point", { when: changes }),
    text(at('kaplan-meier-until'), 'Use Kaplan-Meier until', {
      placeholder: 'Not used',
      hint: 'The model is fitted to what follows.',
    }),
    list(at('covariates'), 'Covariates', { hint: 'Columns of the trial file.' }),
    anyKey(at('arms')),
  );
}

function newModel() {
  setModels([...chosen()]);
  let number = 1;
  while (chosen().some(model => model.name === `model ${number}`)) number++;
  return { name: `model ${number}`, family: 'weibull' };
}

/**
 * A scenario's own models. Weights that name other models cannot hold in it, so it then averages its own by their
 * fit.
 */
export function scenarioModels(at) {
  const path = at('models');
  const write = list => {
    set(path, list);
    const weighted = isMap(get('weights')) ? Object.keys(get('weights')) : [];
    if (get(at('weights')) === undefined && weighted.some(name => !list.map(nameOf).includes(name)))
      set(at('weights'), null);
  };
  return [
    ticks(path, 'Families', Object.entries(catalogue.families), {
      read: () => items(path).filter(model => !isMap(model)),
      write: (ticked = []) => write([...ticked, ...items(path).filter(isMap)]),
      hint: 'They are averaged by their fit, unless the analysis or the scenario sets weights.',
    }),
    repeat(path, 'Model', ownModel, [adder(path, 'Add a model', () => ({ family: 'weibull' }))], {
      only: isMap,
      remove: write,
      restTitle: 'Endpoints and priors',
    }),
  ];
}

function comparator(at) {
  const ratio = at('hazard-ratio');
  const byEndpoint = isMap(get(ratio)) && endpoints.some(endpoint => endpoint in get(ratio));
  const write = way => set(ratio, way ? bare({ overall: get(ratio) ?? '' }) : get([...ratio, 'overall']));
  const one = endpoint => quantity([...ratio, endpoint], `Hazard ratio: ${choiceLabel(ratio, endpoint).toLowerCase()}`);
  return [
    grid(
      text(at('name'), 'Name'),
      choice(at('versus'), 'Compared with', { names: arms(), empty: arms().length === 1 ? arms()[0] : 'Not chosen' }),
      menu(
        `${idOf(ratio)}-way`,
        'Hazard ratios',
        byEndpoint ? 'each' : '',
        [
          ['', 'One for all endpoints'],
          ['each', 'One for each endpoint'],
        ],
        write,
      ),
    ),
    roomyGrid(
      byEndpoint ? endpoints.map(one) : quantity(ratio, 'Hazard ratio', { hint: "Its hazard over that arm's." }),
    ),
  ];
}

const waning = () =>
  more(
    'Waning of the treatment effect',
    ['waning'],
    note(timeHint()),
    roomyGrid(
      quantity('waning.from', 'Starts to fade at'),
      quantity('waning.to', 'Has gone by'),
      quantity('waning.over', 'Or takes this long to go'),
      choice('waning.scale', 'What fades evenly'),
    ),
  );

export const seed = () => text('seed', 'Seed', { hint: 'The same seed gives the same results.' });

export const simulation = () =>
  more(
    'Simulation',
    ['draws', 'seed'],
    grid(text('draws', 'Number of draws', { hint: 'More are slower, and more precise.' }), seed()),
  );

function form() {
  const hasDrift = chosen().some(isDrift) || get('drift') !== undefined;
  claim('waning');
  return beside(
    [
      section(
        'Survival models',
        ticks('models', 'Families', Object.entries(catalogue.families), {
          read: () => chosen().filter(model => !isMap(model)),
          write: (ticked = []) => setModels([...ticked, ...chosen().filter(isMap)]),
        }),
        weighting(),
        hasDrift && rest('drift', "Drift's prior", 'Whatever you leave empty stays as it was learnt from past trials.'),
        note(
          'For a model of one arm or endpoint, a shared treatment effect, a cure fraction, a Kaplan-Meier start, ' +
            'covariates or a change-point, add your own.',
        ),
        repeat('models', 'Model', ownModel, [adder('models', 'Add a model', newModel)], {
          only: isMap,
          remove: setModels,
          restTitle: 'Endpoints and priors',
        }),
      ),
      section(
        'Fitting and extrapolation',
        grid(
          text('horizon', 'Time horizon', { hint: timeHint() }),
          list('times', 'Times to tabulate', { placeholder: 'Automatic' }),
          choice('inference', 'Inference'),
          choice('families', 'Choice of family'),
          text('cycle', 'Cycle length', { hint: "For the workbook's transition probabilities." }),
        ),
        waning(),
        simulation(),
      ),
      section(
        'Comparators from outside the trial',
        repeat('comparators', 'Comparator', comparator, [adder('comparators', 'Add a comparator', () => ({}))]),
      ),
    ],
    panel(
      "What the trial's hazards look like",
      trialPreview,
      'Charts that guide the choice will appear here once you have given a trial.',
      reply => markup(reply.diagnostics),
    ),
  );
}

export const models = {
  id: 'models',
  title: 'Models',
  lead: 'Choose the curves that extend survival beyond the trial.',
  form,
};
