// A published Kaplan-Meier curve, to rebuild patients from.

import { get, isMap, items, set } from './analysis.js';
import { rest } from './any-key.js';
import { list, menu, text } from './fields.js';
import { file } from './file-field.js';
import { adder, grid, note, repeat, roomyGrid, section } from './groups.js';
import { bare } from './server.js';
import { unitField } from './trial.js';

const isByArm = () => items('reconstruct.arms').some(isMap);

// Files that have been chosen already become the first arm's, and the other way about.
function layOut(byArm) {
  const { curve, 'at-risk': atRisk } = (byArm ? get('reconstruct') : get(['reconstruct', 'arms', 0])) ?? {};
  const files = bare({ ...(curve && { curve }), ...(atRisk && { 'at-risk': atRisk }) });
  set('reconstruct', byArm ? bare({ arms: [files, bare()] }) : files);
}

const together = () => [
  section(
    'Files',
    grid(
      file('reconstruct.curve', 'Digitised curve', {
        wide: true,
        hint: 'Time and survival, for one curve or for several side by side, as WebPlotDigitizer exports them.',
      }),
      file('reconstruct.at-risk', 'Numbers at risk', {
        wide: true,
        hint: 'A column of times, and a column for each curve.',
      }),
    ),
  ),
  section(
    'Totals',
    note("One for each curve, in the curves' order."),
    grid(
      list('reconstruct.arms', 'Names of the arms'),
      list('reconstruct.events', 'Events', { hint: 'Optional.' }),
      list('reconstruct.patients', 'Patients', { hint: 'Needed where there are no numbers at risk.' }),
    ),
    rest('reconstruct', 'How to read the files'),
  ),
];

const arm = at => [
  grid(
    text(at('name'), 'Name', { placeholder: "The file's name" }),
    text(at('events'), 'Events', { hint: 'Optional.' }),
    text(at('patients'), 'Patients', { hint: 'Needed where there are no numbers at risk.' }),
  ),
  roomyGrid(
    file(at('curve'), 'Digitised curve', { hint: 'Time and survival.' }),
    file(at('at-risk'), 'Numbers at risk', { hint: 'Times, and the number at risk at each.' }),
  ),
];

const byArm = () =>
  section(
    'Arms',
    repeat('reconstruct.arms', 'Arm', arm, [adder('reconstruct.arms', 'Add an arm', () => ({}))], {
      least: 1,
      restTitle: 'How to read the files',
    }),
  );

export const curve = {
  id: 'curve',
  title: 'Published curve',
  lead: 'Give the points that you read off a Kaplan-Meier chart, and the numbers printed with it.',
  form: () => [
    section(
      'The chart',
      grid(
        menu(
          'curve-layout',
          'The points are in',
          isByArm() ? 'by-arm' : '',
          [
            ['', 'One file for all arms'],
            ['by-arm', 'A file for each arm'],
          ],
          layOut,
        ),
        unitField('As the file says'),
      ),
      rest('files', 'Decimal mark and code page'),
    ),
    isByArm() ? byArm() : together(),
  ],
};
