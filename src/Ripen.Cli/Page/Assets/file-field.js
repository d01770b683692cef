// Choosing, dropping and uploading files.

import { analysis, change, uses } from './analysis.js';
import { announce, button, el, emit } from './dom.js';
import { field } from './fields.js';
import { upload } from './server.js';

export async function keep(name, file) {
  const id = await upload(file);
  change({ files: Object.assign(analysis.files, { [name]: id }) });
  announce(`${name} is ready.`);
}

/** A box that takes files by a click, the keyboard or a drop. */
export function picker(words, take, attributes) {
  const receive = async files => {
    box.setAttribute('aria-busy', 'true');
    await (files.length > 0 ? take([...files]) : Promise.resolve()).catch(error => emit('trouble', error));
    box.removeAttribute('aria-busy');
    chooser.value = '';
  };
  const chooser = el('input', { type: 'file', onchange: () => receive(chooser.files), ...attributes });
  const box = el('div', { class: 'picker' }, chooser, el('span', {}, words));
  return box;
}

// Two data cuts are often both called trial.csv, and one must not replace the other.
function freeName(wanted, replaced) {
  let name = (wanted = wanted.replaceAll('#', '-'));
  for (let copy = 2; uses(name) > (replaced === name ? 1 : 0); copy++)
    name = wanted.replace(/(\.[^.]*)?$/, `-${copy}$1`);
  return name;
}

/** `forget` clears what was said about the file that this one replaces, and `refresh` where it has the same name. */
export const file = (path, label, { forget, refresh, ...options } = {}) =>
  field(
    path,
    label,
    options,
    value => typeof value !== 'object',
    (value, write, attributes) => {
      const current = value?.split('#')[0],
        held = current in analysis.files;
      const take = async ([chosen]) => {
        // A file that the analysis already names is only being supplied, so its settings stand.
        const supplied = current && !held,
          name = supplied && current.split(/[\\/]/).pop() === chosen.name ? current : freeName(chosen.name, current);
        if (held && name === current) refresh?.();
        await keep(name, chosen);
        if (name !== current) {
          if (current) forget?.();
          write(name);
        }
        emit('redraw');
      };
      const words = !value
        ? 'Choose a file, or drop it here'
        : [el('strong', {}, value), held ? ' Replace' : el('em', {}, ' is not here yet: choose it')];
      const remove = () => {
        forget?.();
        write(undefined);
        emit('redraw', { focus: attributes.id });
      };
      return el(
        'div',
        { class: 'row' },
        picker(words, take, attributes),
        Boolean(value) && button('Remove', remove, { class: 'link', 'aria-label': `Remove ${value}` }),
      );
    },
  );
