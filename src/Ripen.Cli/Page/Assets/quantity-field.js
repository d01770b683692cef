// A field for a number or a distribution.

import { isMap } from './analysis.js';
import { el } from './dom.js';
import { field, input, select } from './fields.js';
import { defaultAt } from './keys.js';
import { bare } from './server.js';

export const distributions = bare({
  normal: ['Normal', 'Mean', 'SD'],
  lognormal: ['Log-normal', 'Log mean', 'Log SD'],
  beta: ['Beta', 'Alpha', 'Beta'],
  gamma: ['Gamma', 'Shape', 'Rate'],
  'inverse-gamma': ['Inverse gamma', 'Shape', 'Scale'],
  uniform: ['Uniform', 'Low', 'High'],
  t: ['Student\'s t', 'Location', 'Scale', 'DF'],
});

const nameOf = value => isMap(value) ? Object.keys(value)[0] : undefined;

const fits = value => isMap(value)
  ? Object.keys(value).length === 1 && Array.isArray(value[nameOf(value)]) && value[nameOf(value)].length + 1 === distributions[nameOf(value)]?.length
  : !Array.isArray(value);

export const blankDistribution = name => bare({ [name]: distributions[name].slice(1).map(() => '') });

/** `uncertain` leaves out the fixed number. */
export const quantity = (path, label, { uncertain, ...options } = {}) => field(path, label, { group: true, ...options }, fits, (value, write, { id, ...described }) => {
  const name = nameOf(value), numbers = name && [...value[name]];
  const kinds = [...(uncertain ? [] : [['', 'Fixed']]), ...Object.entries(distributions).map(([each, [title]]) => [each, title])];
  const parameter = (title, i) => el('label', {}, input(numbers[i], typed => {
    numbers[i] = typed ?? '';
    write(bare({ [name]: [...numbers] }));
  }, { id: `${id}-${i}`, 'aria-label': `${label}: ${title}` }), title);
  return el('div', { class: 'quantity' },
    select(name, kinds, chosen => write(chosen && blankDistribution(chosen)), { id: `${id}-kind`, 'aria-label': `${label}: distribution` }),
    name ? distributions[name].slice(1).map(parameter) : input(value, write, { id, 'aria-label': label, placeholder: defaultAt(path), ...described }));
});
