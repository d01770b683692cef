// What the server found in the trial's file, for every step that needs its columns, arms or unit.

import { analysis, get, items } from './analysis.js';
import { emit } from './dom.js';
import { paintPanels } from './feedback.js';
import { Live } from './live.js';

const facts = reply => JSON.stringify([reply?.columns, reply?.firstRows, reply?.arms, reply?.found]);

const live = new Live('trial', before => {
  tellUnit();
  if (facts(before) === facts(live.reply)) paintPanels();
  else emit('redraw', { quiet: true });
});

const comparators = () =>
  items('comparators')
    .map(item => item?.name)
    .filter(Boolean);

export const trialSettings = () => ({
  trial: get('trial'),
  files: get('files'),
  comparators: comparators().map(name => ({ name })),
});

function tellUnit() {
  if (!live.busy && found('unit') && analysis.settings) emit('unit', { unit: found('unit') });
}

export function trialPreview() {
  live.follow(get('trial.file') ? trialSettings() : null);
  tellUnit();
  return live;
}

export const columns = () => live.reply?.columns ?? [];

export const allArms = () => live.reply?.arms ?? [];

export const arms = () => (items('trial.only').length > 0 ? items('trial.only') : allArms());

/** The trial's arms, and the comparators from outside it. */
export const options = () => [...new Set([...arms(), ...comparators()])];

export const found = key => live.reply?.found?.[key];

export const unit = () =>
  get('trial.unit') ?? found('unit') ?? (analysis.command === 'voi' ? 'years' : 'units of time');

/** "per month". */
export const perUnit = () => `per ${unit().replace(/s\b/, '')}`;

export const timeHint = () => `In ${unit()}, or with a unit of its own, as in 10 years.`;
