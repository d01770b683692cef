// The trial's file, its columns and its Kaplan-Meier curve.

import { analysis, get, parts, set } from './analysis.js';
import { named, rest } from './any-key.js';
import { el } from './dom.js';
import { panel } from './feedback.js';
import { choice, list, text, ticks } from './fields.js';
import { file } from './file-field.js';
import { beside, grid, more, note, section } from './groups.js';
import { allArms, columns, found, options, trialPreview, unit } from './trial-facts.js';

const automatic = key => (found(key) ? `Automatic: ${found(key)}` : 'Automatic');

const column = (role, label, others) =>
  choice(`trial.columns.${role}`, label, { names: columns(), empty: automatic(role), ...others });

// Naming one of the pair withdraws the other.
const status = (parent, role, other, label, hint) =>
  choice(`${parent}.${role}`, label, {
    names: columns(),
    empty: get(`${parent}.${other}`) ? 'Not used' : 'Automatic',
    hint,
    write: name => {
      set(`${parent}.${other}`, undefined);
      set(`${parent}.${role}`, name);
    },
  });

const statuses = (parent, event, censored) => [
  status(parent, 'event', 'censored', event, '1 or yes marks an event.'),
  status(parent, 'censored', 'event', censored, '1 or yes marks censoring.'),
];

const under = (parent, ...keys) => keys.map(key => [...parts(parent), key]);

export const unitField = (empty, hint) => choice('trial.unit', 'Unit of time', { empty, hint });

function firstRows() {
  const row = (tag, cells) =>
    el(
      'tr',
      {},
      cells.map(cell => el(tag, {}, cell)),
    );
  return (
    columns().length > 0 &&
    el(
      'div',
      { class: 'report' },
      el(
        'div',
        { class: 'scroll rows', tabindex: 0, role: 'region', 'aria-label': "The file's first rows" },
        el(
          'table',
          {},
          el('thead', {}, row('th', columns())),
          el(
            'tbody',
            {},
            trialPreview().reply.firstRows.map(cells => row('td', cells)),
          ),
        ),
      ),
    )
  );
}

const columnsSection = () =>
  section(
    'Columns',
    grid(
      column('time', 'Time column'),
      unitField(found('unit') && !get('trial.unit') ? automatic('unit') : 'As the file says'),
      statuses('trial.columns', 'Event column', 'Or censoring column'),
      column('arm', 'Arm column'),
      choice('trial.control', 'Control arm', {
        names: options(),
        empty: get('trial.control') ? 'Automatic' : automatic('control'),
      }),
      column('cost', 'Cost column', {
        when: analysis.command === 'cea',
        hint: "The total cost up to the patient's time.",
      }),
      ticks(
        'trial.only',
        'Keep only these arms',
        allArms().map(arm => [arm, arm]),
        { when: allArms().length > 2, hint: 'With none ticked, all are kept.' },
      ),
    ),
    more(
      'Dates in place of times',
      under('trial.columns', 'start', 'end', 'death'),
      grid(
        column('start', 'Date of randomisation'),
        column('end', 'Date of last contact'),
        column('death', 'Date of death'),
      ),
    ),
    more(
      'Other columns and codes',
      [
        ...under('trial.columns', 'entry', 'lost', 'age', 'sex', 'id', 'weight'),
        ...under('trial', 'event-codes', 'male-code'),
      ],
      grid(
        list('trial.event-codes', 'Values that are events', { hint: 'Every other value is censoring.' }),
        column('id', 'Patient identifier'),
        column('age', 'Age column'),
        column('sex', 'Sex column'),
        text('trial.male-code', 'Value that means male'),
        column('entry', 'Time of late entry'),
        column('lost', 'Lost to follow-up'),
        column('weight', 'Case weights', { hint: 'As from a matching-adjusted comparison.' }),
        column('last-contact', 'Time of last contact'),
      ),
    ),
  );

// An endpoint is in the trial's own columns, under its ADaM code, or in a file of its own.
function endpoint(key, title, event) {
  const parent = `trial.${key}`;
  const hasFile = get(`${parent}.file`) !== undefined;
  const own = (name, label) => text(`${parent}.${name}`, label, { placeholder: 'Automatic' });
  const whereFrom = hasFile
    ? [own('time', `${event} time column`), own('event', `${event} column`), own('censored', 'Or its censoring column')]
    : [
        choice(`${parent}.time`, `${event} time column`, { names: columns(), empty: 'Automatic' }),
        statuses(parent, `${event} column`, 'Or its censoring column'),
      ];
  return more(
    title,
    [parent],
    grid(
      whereFrom,
      text(`${parent}.endpoint`, 'Or its ADaM endpoint', { hint: 'A PARAMCD.' }),
      file(`${parent}.file`, 'Or a file of its own', {
        wide: true,
        hint: "Its patients need not match the trial's rows.",
      }),
    ),
    rest(parent),
  );
}

const patientsSection = () =>
  section(
    'Disease, subgroup and other endpoints',
    grid(
      choice('trial.stage', 'Stage of the disease', {
        wide: true,
        hint: 'It chooses how far the hazard may drift after the data end.',
      }),
    ),
    more(
      'Keep only some rows',
      ['trial.where'],
      note('For a subgroup, an ADaM flag or an evaluator.'),
      named('trial.where', { noun: 'column', offered: columns() }),
    ),
    endpoint('progression', 'Progression-free survival', 'Progression'),
    endpoint('treatment', 'Time on treatment', 'End of treatment'),
  );

const cutSection = () =>
  section(
    'Data cut',
    grid(
      text('trial.cut', 'Censor every patient at', {
        placeholder: 'No cut',
        hint: `A time in ${unit()}, or a date such as 2024-01-31.`,
      }),
      file('trial.later', 'Later data cut', {
        when: analysis.command === 'backtest',
        wide: true,
        hint: 'Without one, the same file with no cut is the later one.',
      }),
    ),
  );

// How to read the old file goes. Which patients and endpoints to take stays, and is refused if the new file lacks them.
function forget() {
  for (const key of ['unit', 'sheet', 'columns', 'event-codes', 'male-code']) set(['trial', key], undefined);
  set('files', undefined);
}

// A file of the same name may be in another unit, so Ripen must find that again, or ask.
const refresh = () => set('trial.unit', undefined);

export const trial = {
  id: 'trial',
  title: 'Trial',
  lead: 'Give the patients, and check that Ripen has understood them.',
  form: () =>
    beside(
      [
        section(
          'Patients',
          file('trial.file', 'Trial file', {
            forget,
            refresh,
            hint: 'CSV, text or Excel with one row per patient, or an ADaM ADTTE data set.',
          }),
          firstRows(),
          get('trial.file') &&
            more(
              'How to read the file',
              [...under('trial', 'sheet', 'endpoint'), 'files'],
              grid(
                text('trial.sheet', 'Sheet'),
                text('trial.endpoint', 'ADaM endpoint'),
                choice('files.decimal', 'Decimal mark', { empty: 'Automatic' }),
                choice('files.dates', 'Order of dates', { empty: 'Automatic' }),
                text('files.encoding', 'Code page'),
              ),
            ),
        ),
        get('trial.file') && [columnsSection(), cutSection(), patientsSection(), rest('trial')],
      ],
      panel(
        'What Ripen understood',
        trialPreview,
        'The Kaplan-Meier curve will appear here once you have chosen a file.',
      ),
    ),
};
