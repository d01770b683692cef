// Numbers as people type them.

import { keyAt, kindsOf, namesOf } from './keys.js';

export const isNumber = text => typeof text === 'string' && /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text);

/** Text that is not a plain number goes to the server as it is, to be refused there. */
export const scaled = (text, factor) => (isNumber(text) ? String(Number((text * factor).toPrecision(14))) : text);

const amounts = ['wtp', 'cost', 'costs', 'cost-start', 'cost-rate', 'cost-sd', 'incidence', 'prevalence'];

// Sums of money and counts of people never have three decimals. A ratio or a time of 1,250 might be 1.25.
const isAmount = path =>
  namesOf(path).some(name => amounts.includes(name) && namesOf(path)[0] !== 'discount') ||
  kindsOf(keyAt(path)).some(kind => kind.startsWith('integer'));

/** £22,000 becomes 22000 where it can mean nothing else. In a list, 100,200 might be two numbers. */
export function plain(path, typed, inList = false) {
  if (typed === undefined || !isAmount(path)) return typed;
  const figure = typed.replace(/^[£$€]\s*/, '');
  const hasThousands = /^-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(figure);
  const mightBeTwo = inList && !/,0/.test(figure) && !['economics', 'psa'].includes(namesOf(path)[0]);
  const isListOfSizes = inList && !/,0/.test(figure) && namesOf(path).at(-1) === 'n';
  if (hasThousands && !mightBeTwo && !isListOfSizes) return figure.replaceAll(',', '');
  return isNumber(figure) ? figure : typed;
}
