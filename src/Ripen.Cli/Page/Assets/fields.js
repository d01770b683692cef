// Labelled controls, each tied to one path in the analysis.
//
// Options: hint; wide; when (false hides a field, unless it holds a value); read and write (in place of the path's own value).

import { get, isMap, listOf, set, written } from './analysis.js';
import { button, el, emit } from './dom.js';
import { choicesAt, defaultAt } from './keys.js';

export const idOf = path => `key-${encodeURIComponent(written(path))}`;

export const capital = text => text[0].toUpperCase() + text.slice(1);

const isText = value => value === undefined || typeof value === 'string';

/** The frame of any field. A value that it cannot show is left alone, for the text editor. */
export function field(path, label, options, fits, control) {
  const { hint, wide, group, when = true, read = () => get(path), write = value => set(path, value) } = options;
  const value = read(), id = idOf(path);
  if (!when && value === undefined)
    return null;
  const hintId = hint && `${id}-hint`;
  const content = fits(value)
    ? control(value, write, { id, 'aria-describedby': hintId })
    : button('Set in the analysis text', () => emit('go', { step: 'text' }), { id, class: 'link' });
  return el(group ? 'fieldset' : 'div', { class: wide ? 'field wide' : 'field', 'data-path': written(path), 'data-label': label },
    group ? el('legend', {}, label) : el('label', { for: id }, label), content, hint && el('p', { id: hintId, class: 'hint' }, hint));
}

export const input = (value, write, attributes) =>
  el('input', { type: 'text', value, autocomplete: 'off', spellcheck: 'false', oninput: event => write(event.target.value.trim() || undefined), ...attributes });

/** A menu of [value, label] pairs. What it chooses may change the rest of the form. */
export const select = (value, pairs, write, attributes) => el('select', {
  onchange: event => {
    write(event.target.value || undefined);
    emit('redraw');
  },
  ...attributes,
}, pairs.map(([each, label]) => el('option', { value: each, selected: each === (value ?? '') }, label)));

// Text that is not a plain number goes to the server as it is, to be refused there.
const scaled = (text, factor) => /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? String(Number((text * factor).toPrecision(14))) : text;

/** One value. With `percent`, it is typed as a percentage and kept as a proportion. */
export const text = (path, label, { percent, placeholder, ...options } = {}) =>
  field(path, percent ? `${label} (%)` : label, options, isText, (value, write, attributes) => input(
  percent ? scaled(value, 100) : value,
  typed => write(percent ? scaled(typed?.replace(/\s*%$/, ''), 0.01) : typed),
  { placeholder: placeholder ?? defaultAt(path), ...attributes }));

/** Several values. A comma with no space after it does not separate them, so 20,500 is refused and never read as 20 and 500. */
export const list = (path, label, { hint, placeholder, ...options } = {}) => field(path, label,
  { hint: `${hint ?? ''} Put a comma and a space between several.`.trim(), ...options }, value => listOf(value).every(isText),
  (value, write, attributes) => input(listOf(value).join(', '),
    typed => write(typed?.split(/,\s+|;\s*|,$/).filter(Boolean)), { placeholder: placeholder ?? defaultAt(path), ...attributes }));

/** One of the key's own choices under these `labels`, or one of `names` from the user's data. `empty` is false where there is no default. */
export const choice = (path, label, { labels = {}, names, empty, ...options } = {}) => field(path, label, options, isText, (value, write, attributes) => {
  const values = names ?? choicesAt(path), usual = defaultAt(path);
  const pairs = values.map(each => [each, names ? each : labels[each] ?? capital(each.replaceAll('-', ' '))]);
  const none = empty === false ? [] : [['', empty ?? (usual ? `Default: ${pairs.find(([each]) => each === usual)?.[1] ?? usual}` : 'Default')]];
  return select(value, [...none, ...pairs, ...(value === undefined || values.includes(value) ? [] : [[value, value]])], write, attributes);
});

/** Any number of [value, label] pairs. */
export const ticks = (path, label, pairs, options = {}) =>
  field(path, label, { group: true, wide: true, ...options }, value => !listOf(value).some(isMap), (value, write, { id }) => {
  const chosen = listOf(value), all = [...pairs, ...chosen.filter(each => !pairs.some(([known]) => known === each)).map(each => [each, each])];
  const boxes = all.map(([each], i) => el('input', { type: 'checkbox', id: `${id}-${i}`, value: each, checked: chosen.includes(each) }));
  const onchange = () => {
    const ticked = boxes.filter(box => box.checked).map(box => box.value);
    write(ticked.length > 0 ? ticked : undefined);
    emit('redraw');
  };
  return el('div', { class: 'ticks', onchange }, all.map(([, name], i) => el('label', {}, boxes[i], name)));
});
