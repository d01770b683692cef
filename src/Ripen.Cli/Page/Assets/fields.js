// Labelled controls, each tied to one path in the analysis.
//
// Options: hint; wide; when (false hides a field, unless it holds a value); read and write (in place of the path's
// own).

import { get, isMap, listOf, parts, set, written } from './analysis.js';
import { button, el, emit } from './dom.js';
import { choicesAt, defaultAt } from './keys.js';
import { choiceLabel, isPercentage } from './labels.js';
import { plain, scaled } from './numbers.js';

export const idOf = path => `key-${encodeURIComponent(written(path))}`;

const isText = value => value === undefined || typeof value === 'string';

// The paths that the step being drawn has dealt with, so that `rest` can make fields for all the others.
const claimed = new Set();
const entered = new Set();

export function claim(...paths) {
  for (const path of paths.map(parts)) {
    claimed.add(JSON.stringify(path));
    path.forEach((_, length) => entered.add(JSON.stringify(path.slice(0, length))));
  }
}

export const isClaimed = path => claimed.has(JSON.stringify(parts(path)));

/** Whether something within it has been claimed. */
export const isEntered = path => entered.has(JSON.stringify(parts(path)));

export function formOf(step) {
  claimed.clear();
  entered.clear();
  return step.form();
}

/** The frame of any field. A value that it cannot show is left alone, for the text editor. */
export function field(path, label, options, fits, control) {
  const { hint, wide, group, after, when = true, read = () => get(path), write = value => set(path, value) } = options;
  const value = read() ?? undefined;
  const id = idOf(path);
  claim(path);
  if (!when && value === undefined) return null;
  const hintId = hint ? `${id}-hint` : undefined;
  const content = fits(value)
    ? control(value, write, { id, 'aria-describedby': hintId })
    : button('Set in the analysis text', () => emit('go', { step: 'text' }), { id, class: 'link' });
  const frame = { class: wide ? 'field wide' : 'field', 'data-path': written(path), 'data-label': label };
  return el(
    group ? 'fieldset' : 'div',
    frame,
    group ? el('legend', {}, label) : el('label', { for: id }, label),
    content,
    hint && el('p', { id: hintId, class: 'hint' }, hint),
    after,
  );
}

export const input = (value, write, attributes) =>
  el('input', {
    type: 'text',
    value,
    autocomplete: 'off',
    spellcheck: 'false',
    oninput: event => write(event.target.value.trim() || undefined),
    ...attributes,
  });

/** A menu of [value, label] pairs. What it chooses may change the rest of the form. */
export const select = (value, pairs, write, attributes) =>
  el(
    'select',
    {
      onchange: event => {
        write(event.target.value || undefined);
        emit('redraw');
      },
      ...attributes,
    },
    pairs.map(([each, label]) => el('option', { value: each, selected: each === (value ?? '') }, label)),
  );

/** A menu that sets several keys, or none, and so stands for no path of its own. */
export const menu = (id, label, value, pairs, write) =>
  el('div', { class: 'field' }, el('label', { for: id }, label), select(value, pairs, write, { id }));

/** A text box that offers these values as one types. */
export const suggesting = (values, value, write, attributes) => [
  input(value, write, { ...attributes, list: `${attributes.id}-values` }),
  el(
    'datalist',
    { id: `${attributes.id}-values` },
    values.map(each => el('option', { value: each })),
  ),
];

/** One value. With `percent`, it is typed as a percentage and kept as a proportion. */
export function text(path, label, { percent = isPercentage(path), placeholder, suggestions, ...options } = {}) {
  const shown = value => (percent ? scaled(value, 100) : value);
  const kept = typed => (percent ? scaled(typed?.replace(/\s*%$/, ''), 0.01) : plain(path, typed));
  return field(path, percent ? `${label} (%)` : label, options, isText, (value, write, attributes) => {
    const box = [
      shown(value),
      typed => write(kept(typed)),
      { placeholder: placeholder ?? shown(defaultAt(path)), ...attributes },
    ];
    return suggestions ? suggesting(suggestions, ...box) : input(...box);
  });
}

/** Several values. A comma with no space after it does not separate them, so 20,500 is never read as 20 and 500. */
export function list(path, label, { hint, placeholder, ...options } = {}) {
  const split = typed =>
    typed
      ?.split(/,\s+|;\s*|,$/)
      .filter(Boolean)
      .map(each => plain(path, each, true));
  const fullHint = `${hint ?? ''} Put a comma and a space between several.`.trim();
  return field(
    path,
    label,
    { hint: fullHint, ...options },
    value => listOf(value).every(isText),
    (value, write, attributes) =>
      input(listOf(value).join(', '), typed => write(split(typed)), {
        placeholder: placeholder ?? defaultAt(path),
        ...attributes,
      }),
  );
}

/** One of the key's own choices, or of `names` from the user's data. `empty` is false where there is no default. */
export function choice(path, label, { labels = {}, names, values = names ?? choicesAt(path), empty, ...options } = {}) {
  return field(path, label, options, isText, (value, write, attributes) => {
    const pairs = values.map(each => [each, names ? each : (labels[each] ?? choiceLabel(path, each))]);
    const usual = pairs.find(([each]) => each === defaultAt(path))?.[1] ?? defaultAt(path);
    const none = empty === false ? [] : [['', empty ?? (usual ? `Default: ${usual}` : 'Default')]];
    const other = value === undefined || values.includes(value) ? [] : [[value, value]];
    return select(value, [...none, ...pairs, ...other], write, attributes);
  });
}

/** Any number of [value, label] pairs. */
export function ticks(path, label, pairs, options = {}) {
  const fits = value => !listOf(value).some(isMap);
  return field(path, label, { group: true, wide: true, ...options }, fits, (value, write, { id }) => {
    const chosen = listOf(value);
    const unknown = chosen.filter(each => !pairs.some(([known]) => known === each));
    const all = [...pairs, ...unknown.map(each => [each, each])];
    const boxes = all.map(([each], i) =>
      el('input', { type: 'checkbox', id: `${id}-${i}`, value: each, checked: chosen.includes(each) }),
    );
    const onchange = () => {
      const ticked = boxes.filter(box => box.checked).map(box => box.value);
      write(ticked.length > 0 ? ticked : undefined);
      emit('redraw');
    };
    return el(
      'div',
      { class: 'ticks', onchange },
      all.map(([, name], i) => el('label', {}, boxes[i], name)),
    );
  });
}
