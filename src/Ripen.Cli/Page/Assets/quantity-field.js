// A field for a number or a distribution. A rate also has the period that it is for.

import { get, isInScenario, isMap } from './analysis.js';
import { el, on } from './dom.js';
import { field, input, select } from './fields.js';
import { defaultAt, keyAt, kindsOf } from './keys.js';
import { plain } from './numbers.js';
import { bare } from './server.js';
import { perUnit } from './trial-facts.js';

/** Each distribution's name in words, and those of its parameters. */
export const distributions = bare({
  normal: ['Normal', 'Mean', 'SD'],
  lognormal: ['Log-normal', 'Log mean', 'Log SD'],
  beta: ['Beta', 'Alpha', 'Beta'],
  gamma: ['Gamma', 'Shape', 'Rate'],
  'inverse-gamma': ['Inverse gamma', 'Shape', 'Scale'],
  uniform: ['Uniform', 'Low', 'High'],
  t: ["Student's t", 'Location', 'Scale', 'DF'],
});

const summary = (name, way, keys, titles) => ({ id: `${name}-${keys.at(-1)}`, name, way, keys, titles });

// The ways to state a distribution. One with `keys` is written as a set of keys, and any other as a list.
const forms = [
  ...['beta', 'gamma', 'lognormal', 'normal'].map(name =>
    summary(name, 'mean and SE', ['mean', 'se'], ['Mean', 'Standard error']),
  ),
  ...['lognormal', 'normal'].map(name =>
    summary(name, '95% limits', ['lower', 'upper'], ['Lower limit', 'Upper limit']),
  ),
  ...Object.entries(distributions).map(([name, [, ...titles]]) => ({ id: name, name, way: 'parameters', titles })),
];

const periods = ['day', 'week', 'month', 'year'];

// An empty amount has no place in the analysis, so the period that was chosen for it is remembered here.
const chosenPeriods = new Map();

on('begun', () => chosenPeriods.clear());

/** A value's form, its numbers and its period; null if it is none that this field can show. */
function taken(value) {
  if (Array.isArray(value)) return null;
  if (!isMap(value)) {
    const [, amount, period] = value?.match(/^(.*?)\s*(?:\/| per )\s*(.*[a-z].*)$/i) ?? [null, value];
    return { numbers: [amount ?? ''], period };
  }
  const { per: period, ...named } = value;
  if (Object.keys(named).length !== 1) return null;
  const [[name, given]] = Object.entries(named);
  const numberOf = key => given[key] ?? (key === 'se' ? given.sd : undefined);
  const form = forms.find(
    each =>
      each.name === name &&
      (each.keys
        ? isMap(given) && Object.keys(given).length === 2 && each.keys.every(key => numberOf(key) !== undefined)
        : Array.isArray(given) && given.length === each.titles.length),
  );
  return form ? { form, numbers: form.keys?.map(numberOf) ?? [...given], period } : null;
}

function made({ form, numbers, period }) {
  // An amount that was typed with its own period keeps that one.
  if (!form)
    return period && numbers[0] && !/\/| per /.test(numbers[0]) ? `${numbers[0]}/${period}` : numbers[0] || undefined;
  const given = form.keys ? bare(Object.fromEntries(form.keys.map((key, i) => [key, numbers[i]]))) : [...numbers];
  return bare({ [form.name]: given, ...(period && { per: period }) });
}

/** A quantity in a few words, such as "290 (SE 40) per year". A rate is given its period even where it names none. */
export function quantityInWords(value, isRate = false) {
  const state = value === undefined ? null : taken(value);
  if (!state) return '';
  const {
    form,
    numbers: [first, second],
    numbers,
    period,
  } = state;
  const ways = { 'mean and SE': `${first} (SE ${second})`, '95% limits': `${first} to ${second}` };
  const amount = form ? (ways[form.way] ?? `${distributions[form.name][0]}(${numbers.join(', ')})`) : first;
  return [amount, period ? `per ${period}` : isRate && perUnit()].filter(Boolean).join(' ');
}

export const blankDistribution = name => bare({ [name]: distributions[name].slice(1).map(() => '') });

/**
 * `uncertain` leaves out the fixed number, and `fixed` the distributions. `rate` is false where the key is not one
 * here.
 */
export function quantity(
  path,
  label,
  { uncertain, fixed, rate = kindsOf(keyAt(path)).includes('rate'), ...options } = {},
) {
  return field(path, label, { group: true, ...options }, taken, (value, write, { id, ...described }) => {
    const state = taken(value);
    const { form } = state;
    if (value === undefined) state.period = rate ? chosenPeriods.get(id) : undefined;
    // A scenario's distribution has the period of the one that it replaces, unless it names its own.
    const inherited = isInScenario(path) ? get(path.slice(2))?.per : undefined;
    if (form) state.period ??= inherited;
    const change = changes => {
      Object.assign(state, changes);
      if (inherited) state.period ??= perUnit().replace('per ', '');
      chosenPeriods.set(id, state.period);
      write(made(state));
    };
    const box = (i, attributes) =>
      input(
        state.numbers[i],
        typed => {
          change({ numbers: state.numbers.with(i, plain(path, typed) ?? '') });
        },
        attributes,
      );

    // A fixed number and a mean stand for each other, so a change of form keeps that one.
    const reform = chosen => {
      const next = forms.find(each => each.id === chosen);
      const hasMean = each => !each || each.titles[0] === 'Mean';
      const first = hasMean(form) && hasMean(next) ? state.numbers[0] : '';
      change({ form: next, numbers: (next?.titles ?? ['']).map((_, i) => (i === 0 ? first : '')) });
    };
    const offered = forms.filter(each => !uncertain || !each.keys || each === form);
    const kinds = [
      ...(uncertain ? [] : [['', 'Fixed']]),
      ...offered.map(each => [each.id, `${distributions[each.name][0]}: ${each.way}`]),
    ];
    const ownPeriods = [...new Set([...periods, state.period ?? 'year'])].filter(
      each => each === state.period || `per ${each}` !== perUnit(),
    );

    return el(
      'div',
      { class: 'quantity' },
      form
        ? form.titles.map((title, i) =>
            el('label', {}, box(i, { id: `${id}-${i}`, 'aria-label': `${label}: ${title}` }), title),
          )
        : box(0, { id, 'aria-label': label, placeholder: defaultAt(path), ...described }),
      Boolean(rate || state.period) &&
        select(
          state.period,
          [['', rate ? perUnit() : 'each time'], ...ownPeriods.map(each => [each, `per ${each}`])].filter(
            ([each, words]) => each || words !== `per ${state.period}`,
          ),
          period => change({ period }),
          { id: `${id}-per`, 'aria-label': `${label}: period` },
        ),
      Boolean(!fixed || form) &&
        select(form?.id, kinds, reform, {
          id: `${id}-kind`,
          class: form ? 'form' : undefined,
          'aria-label': `${label}: distribution`,
        }),
    );
  });
}
