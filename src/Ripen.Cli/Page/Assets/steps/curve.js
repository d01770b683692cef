// A published Kaplan-Meier curve, to rebuild patients from.

import { list } from './fields.js';
import { file } from './file-field.js';
import { grid, note, section } from './groups.js';
import { unitField } from './trial.js';

export const curve = {
  id: 'curve',
  title: 'Published curve',
  lead: 'Give the points that you read off a Kaplan-Meier chart, and the numbers printed with it.',
  form: () => [
    section('Files', grid(
      file('reconstruct.curve', 'Digitised curve',
        { wide: true, hint: 'Time and survival, for one curve or for several side by side, as WebPlotDigitizer exports them.' }),
      file('reconstruct.at-risk', 'Numbers at risk', { wide: true, hint: 'A column of times, and a column for each curve.' }), unitField('As the file says'))),
    section('Totals', note('One for each curve, in the curves\' order.'), grid(
      list('reconstruct.arms', 'Names of the arms'), list('reconstruct.events', 'Events', { hint: 'Optional.' }),
      list('reconstruct.patients', 'Patients', { hint: 'Needed where there are no numbers at risk.' }))),
  ],
};
