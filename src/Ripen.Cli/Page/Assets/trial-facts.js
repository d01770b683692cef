// What the server found in the trial's file, for every step that needs its columns, arms or unit.

import { get, items } from './analysis.js';
import { emit } from './dom.js';
import { paintPanels } from './feedback.js';
import { Live } from './live.js';

const facts = reply => JSON.stringify([reply?.columns, reply?.firstRows, reply?.arms, reply?.found]);

const live = new Live('trial', before => facts(before) === facts(live.reply) ? paintPanels() : emit('redraw', { quiet: true }));

export const trialSettings = () => ({ trial: get('trial'), files: get('files') });

export function trialPreview() {
  live.follow(get('trial.file') ? trialSettings() : null);
  return live;
}

export const columns = () => live.reply?.columns ?? [];

export const allArms = () => live.reply?.arms ?? [];

export const arms = () => items('trial.only').length > 0 ? items('trial.only') : allArms();

export const found = key => live.reply?.found?.[key];

export const unit = () => get('trial.unit') ?? found('unit') ?? 'units of time';

/** "a month". */
export const perUnit = () => `a ${unit().replace(/s\b/, '')}`;

export const timeHint = () => `In ${unit()}, or with a unit of its own, as in 10 years.`;
