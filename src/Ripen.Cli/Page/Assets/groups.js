// Ways to group fields.

import { append, get, isMap, items, parts, setList, written } from './analysis.js';
import { rest } from './any-key.js';
import { button, el, emit } from './dom.js';
import { claim, idOf } from './fields.js';

const opened = new Map();

export const grid = (...fields) => el('div', { class: 'grid' }, fields);

export const roomyGrid = (...fields) => el('div', { class: 'grid roomy' }, fields);

export const note = text => el('p', { class: 'note' }, text);

export const section = (title, ...content) => el('section', { class: 'card' }, el('h2', {}, title), content);

export const beside = (form, side) => el('div', { class: 'beside' }, el('div', { class: 'stack' }, form), side);

/** Fields that few need. They start open if any of these paths has a value. */
export function more(title, paths, ...content) {
  const id = `more-${encodeURIComponent(title + paths.map(written))}`;
  const details = el(
    'details',
    {
      open: opened.get(id) ?? paths.some(path => get(path) !== undefined),
      ontoggle: () => opened.set(id, details.open),
    },
    el('summary', { id }, title),
    content,
  );
  return details;
}

export const forgetOpened = () => opened.clear();

/** A button that adds an item to a list, and moves the focus into it. */
export const adder = (path, label, make) =>
  button(
    label,
    () => {
      append(path, make());
      emit('redraw', { focus: `${idOf([...parts(path), items(path).length - 1])}-item` });
    },
    { class: 'add', id: `${idOf(path)}-add-${encodeURIComponent(label)}` },
  );

/**
 * A box for each item of a list that `only` lets through, with a fold for its other keys; then the buttons that
 * add one.
 */
export function repeat(
  path,
  noun,
  draw,
  adders,
  { only = () => true, least = 0, restTitle, remove = others => setList(path, others) } = {},
) {
  claim(path);
  const shown = items(path)
    .map((item, place) => ({ item, place }))
    .filter(({ item }) => only(item));
  const box = ({ item, place }, i) => {
    const own = [...parts(path), place],
      title = `${noun} ${i + 1}`;
    const drop = () => {
      remove(items(path).toSpliced(place, 1));
      emit('redraw', { focus: adders[0].id });
    };
    return el(
      'fieldset',
      { class: 'item', id: `${idOf(own)}-item`, 'data-path': written(own), 'data-label': title },
      el('legend', {}, title),
      draw((...keys) => [...own, ...keys], item),
      isMap(item) && rest(own, restTitle),
      shown.length > least &&
        button('Remove', drop, { class: 'link remove', 'aria-label': `Remove ${title.toLowerCase()}` }),
    );
  };
  return el('div', { class: 'stack' }, shown.map(box), el('div', { class: 'row' }, adders));
}
