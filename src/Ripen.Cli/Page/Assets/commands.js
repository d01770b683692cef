// Each command's name in plain words, and its steps.

import { curve } from './curve.js';
import { design, netBenefit } from './design.js';
import { economics } from './economics.js';
import { evidence } from './evidence.js';
import { models } from './models.js';
import { opinions } from './opinions.js';
import { sample, studies } from './psa.js';
import { research, worth } from './research.js';
import { report } from './report.js';
import { results } from './results.js';
import { scenarios } from './scenarios.js';
import { text } from './text.js';
import { trial } from './trial.js';

const fitting = [trial, models, opinions, evidence];

const commands = {
  evsi: ['Adopt now, or wait', ...fitting, economics, research, scenarios],
  fit: ['Extrapolate survival', ...fitting, economics, scenarios],
  elicit: [
    "Pool experts' judgements",
    opinions,
    { ...trial, lead: 'Optional. With a trial, Ripen compares what each expert is worth with it.' },
  ],
  voi: ['Value of information', sample, studies, worth],
  design: ['Size a trial', design, worth],
  cea: ['Net benefit in a trial', trial, netBenefit],
  reconstruct: ['Rebuild patient data', curve],
  backtest: ['Back-test the models', ...fitting],
};

/** A new analysis starts with whatever it cannot do without. */
export const blankFor = command =>
  `version: 2\n${command === 'elicit' ? 'evidence: [{opinion: survival, experts: [{name: Expert 1}]}]\n' : ''}`;

export const titleOf = command => commands[command]?.[0] ?? command;

/** The steps that are forms. */
export const formsOf = command => [...(commands[command]?.slice(1) ?? []), report];

export const stepsOf = command => [...formsOf(command), text, results];

/** An analysis file does not say which command it is for, unless a comment does; the user can change this guess. */
export function commandFor(source, { psa, design, reconstruct, research, trial }) {
  const stated = source.match(/^# Run: ripen (\w+)/m)?.[1];
  return Object.hasOwn(commands, stated)
    ? stated
    : reconstruct
      ? 'reconstruct'
      : design
        ? design.control
          ? 'design'
          : 'cea'
        : psa && !psa.curves
          ? 'voi'
          : research
            ? 'evsi'
            : trial?.later
              ? 'backtest'
              : trial?.file
                ? 'fit'
                : 'elicit';
}
