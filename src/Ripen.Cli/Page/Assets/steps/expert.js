// One expert: limits and a best guess, a distribution, or a file of several experts.

import { get, isMap, set } from './analysis.js';
import { el } from './dom.js';
import { choice, claim, field, select, text } from './fields.js';
import { file } from './file-field.js';
import { grid } from './groups.js';
import { distributions, quantity } from './quantity-field.js';
import { bare } from './server.js';

const intervals = [
  [0.25, 0.75, '50% (quartiles)'],
  [0.1, 0.9, '80%'],
  [0.05, 0.95, '90%'],
  [0.025, 0.975, '95%'],
  [0.005, 0.995, '99%'],
];
const fits = { best: 'Best fitting', t: "Student's t", lognormal: 'Log-normal' };

// The analysis has no place for an interval until a limit has been typed, so a blank expert takes the one that was
// chosen last.
let lastChosen = intervals[3];

const percentage = probability => `${Number((probability * 100).toPrecision(12))}%`;

function judgements(at, percent) {
  const stated = () => Object.keys(get(at('quantiles')) ?? {});
  const interval =
    intervals.find(([low, high]) => stated().some(key => [low, high].includes(Number(key)))) ?? lastChosen;
  const [low, high] = interval;
  const keyOf = probability => stated().find(key => Number(key) === probability) ?? String(probability);
  const point = (probability, label, placeholder) =>
    text(at('quantiles', keyOf(probability)), label, { percent, placeholder });
  const move = name => {
    const next = intervals.find(each => each[2] === name);
    const moved = key => (Number(key) === low ? next[0] : Number(key) === high ? next[1] : key);
    lastChosen = next;
    if (stated().length > 0)
      set(
        at('quantiles'),
        bare(Object.fromEntries(Object.entries(get(at('quantiles'))).map(([key, value]) => [moved(key), value]))),
      );
  };
  const others = stated()
    .map(Number)
    .filter(probability => ![low, 0.5, high].includes(probability));
  return [
    point(low, 'Lower limit'),
    point(0.5, 'Median', 'Optional'),
    point(high, 'Upper limit'),
    others.map(probability => point(probability, `${percentage(probability)} point`)),
    field(
      at('quantiles'),
      'Chance within limits',
      { write: move },
      () => true,
      (_, write, attributes) =>
        select(
          interval[2],
          intervals.map(([, , name]) => [name, name]),
          write,
          { ...attributes, disabled: others.length > 0 },
        ),
    ),
    text(at('mode'), 'Most likely', { percent, placeholder: 'Optional' }),
    choice(at('fit'), 'Distribution', { labels: fits, empty: fits.best }),
  ];
}

const distributionOf = expert => Object.keys(expert).find(key => key in distributions);

const statedDistribution = at =>
  quantity(at(distributionOf(get(at()))), 'Distribution', {
    uncertain: true,
    wide: true,
    hint: "On the quantity's own scale: survival runs from 0 to 1.",
    read: () => bare({ [distributionOf(get(at()))]: get(at(distributionOf(get(at())))) }),
    write: value =>
      set(
        at(),
        bare({ ...Object.fromEntries(Object.entries(get(at())).filter(([key]) => !(key in distributions))), ...value }),
      ),
  });

/** Whether there is enough to fit a distribution to. */
export const hasAnswered = expert =>
  !isMap(expert) || 'file' in expert
    ? Boolean(expert.file ?? expert)
    : distributionOf(expert)
      ? ![expert[distributionOf(expert)]].flat().includes('')
      : Object.keys(expert.quantiles ?? {}).length >= 2;

/** With `percent`, judgements are typed as percentages. */
export function expertFields(at, expert, percent) {
  const isFile = !isMap(expert) || 'file' in expert;
  const keys = [
    'name',
    'file',
    'weight',
    'quantiles',
    'mode',
    'fit',
    ...Object.keys(distributions),
    ...(isFile ? [] : ['sheet']),
  ];
  claim(...keys.map(key => at(key)));
  if (isFile) {
    const hint = "SHELF's layout: a column an expert, and rows for L, the probabilities and U.";
    return grid(file(isMap(expert) ? at('file') : at(), 'Judgements file', { wide: true, hint }));
  }
  return el(
    'div',
    { class: 'grid expert' },
    text(at('name'), 'Name'),
    text(at('weight'), 'Weight'),
    distributionOf(expert) ? statedDistribution(at) : judgements(at, percent),
  );
}
