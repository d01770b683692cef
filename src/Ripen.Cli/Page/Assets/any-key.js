// A form for any key, made from its kind, meaning and default. A step designs its chief fields, and leaves the
// rest to this.

import { get, isMap, items, parts, set, setList, written } from './analysis.js';
import { button, el, emit, on } from './dom.js';
import { choice, claim, idOf, isClaimed, isEntered, list, suggesting, text, ticks } from './fields.js';
import { file } from './file-field.js';
import { adder, grid, more, note, repeat } from './groups.js';
import { choicesAt, keyAt, kindsOf, namesOf } from './keys.js';
import { choiceLabel, labelAt, meaningAt } from './labels.js';
import { quantity } from './quantity-field.js';
import { arms, columns, options as allOptions } from './trial-facts.js';

// A key with no value has no place in the analysis, so the fields that were asked for are remembered here.
const askedFor = new Map();
const inParts = new Set();

on('begun', () => {
  askedFor.clear();
  inParts.clear();
});

const isTrialColumn = names => names[0] === 'trial' && names[1] === 'columns';

function single(path, label, kinds, options) {
  const names = namesOf(path);
  const choices = choicesAt(path);
  if (kinds.includes('rate') || kinds.includes('quantity')) return quantity(path, label, options);
  if (kinds.includes('file') && choices.length > 0) return choiceOrFile(path, label, options);
  if (kinds.includes('file')) return file(path, label, options);
  if (choices.length > 0 && kinds.length > 1) return text(path, label, { suggestions: choices, ...options });
  if (choices.length > 0 && kinds[0].endsWith('[]'))
    return ticks(
      path,
      label,
      choices.map(each => [each, choiceLabel(path, each)]),
      options,
    );
  if (choices.length > 0) return choice(path, label, options);
  if (names.at(-1) === 'arms' && names[0] !== 'reconstruct')
    return ticks(
      path,
      label,
      arms().map(arm => [arm, arm]),
      { ...options, hint: `${options.hint} With none ticked, all.` },
    );
  if (isTrialColumn(names)) return choice(path, label, { names: columns(), empty: 'Automatic', ...options });
  return kinds.some(kind => kind.endsWith('[]')) ? list(path, label, options) : text(path, label, options);
}

function choiceOrFile(path, label, options) {
  const isFile = get(path) !== undefined && !choicesAt(path).includes(get(path));
  const other = (words, value) =>
    button(
      words,
      () => {
        set(path, value);
        emit('redraw', { focus: idOf(path) });
      },
      { class: 'link' },
    );
  return isFile
    ? file(path, label, { ...options, after: get(path) === '' && other('Do not use a file', undefined) })
    : choice(path, label, { empty: 'No', ...options, after: other('Use a file', '') });
}

const box = (path, label, hint, ...content) =>
  el(
    'fieldset',
    { class: 'field wide keyed', 'data-path': written(path), 'data-label': label },
    el('legend', {}, label),
    hint && el('p', { class: 'hint' }, hint),
    content,
  );

/** The keys whose names the user chooses. `always` are shown even when empty, and `offered` are suggested. */
export function named(path, { always = [], offered = [], noun = 'name' } = {}) {
  const own = parts(path);
  const known = keyAt(path).children.map(key => key.name);
  const asked = askedFor.get(written(path)) ?? [];
  const given = isMap(get(path)) ? Object.keys(get(path)).filter(name => !known.includes(name)) : [];
  const names = [...new Set([...always, ...given, ...asked])];
  const id = `${idOf(path)}-new`;
  claim(path);

  const remove = name =>
    button(
      'Remove',
      () => {
        askedFor.set(
          written(path),
          asked.filter(each => each !== name),
        );
        set([...own, name], undefined);
        emit('redraw', { focus: id });
      },
      { class: 'link', 'aria-label': `Remove ${name}` },
    );
  const add = () => {
    const name = entry.value.trim();
    if (!name) return entry.focus();
    askedFor.set(written(path), [...asked, name]);
    emit('redraw', { focus: idOf([...own, name]) });
  };
  const [entry, suggestions] = suggesting(
    offered.filter(name => !names.includes(name)),
    undefined,
    () => {},
    {
      id,
      placeholder: `Type or choose a ${noun}`,
      'aria-label': `${labelAt(path)}: new ${noun}`,
      onkeydown: event => event.key === 'Enter' && add(),
    },
  );
  return [
    names.length > 0 &&
      grid(names.map(name => anyKey([...own, name], { after: !always.includes(name) && remove(name) }))),
    el(
      'div',
      { class: 'row naming' },
      entry,
      suggestions,
      button('Add', add, { class: 'add', 'aria-label': `${labelAt(path)}: add this ${noun}` }),
    ),
  ];
}

function naming(path) {
  const names = namesOf(path);
  if (names.at(-1) === 'where') return { noun: 'column', offered: names[0] === 'trial' ? columns() : [] };
  if (names.at(-1) === 'priors') return { noun: 'parameter' };
  return { offered: allOptions() };
}

function fieldsWithin(path) {
  const { children } = keyAt(path);
  const fixed = children.filter(key => key.name !== '*').map(key => anyKey([...parts(path), key.name]));
  return [fixed.length > 0 && grid(fixed), fixed.length < children.length && named(path, naming(path))];
}

// Where a key takes either one value or a set of keys, a link goes from each to the other.
function switcher(path, toParts) {
  const names = keyAt(path).children.map(key =>
    key.name === '*' ? 'by name' : labelAt([...parts(path), key.name]).toLowerCase(),
  );
  return button(
    toParts ? `Give separately: ${names.join(', ')}` : 'Give one value',
    () => {
      inParts[toParts ? 'add' : 'delete'](written(path));
      set(path, undefined);
      emit('redraw');
    },
    { class: 'link', id: `${idOf(path)}-parts` },
  );
}

function listOfKeys(path, label, simple, options) {
  const others = () => items(path).filter(item => !isMap(item));
  const maps = () => items(path).filter(isMap);
  const plainItems =
    simple.length > 0 &&
    single(path, label, simple, {
      read: () => (simple[0].endsWith('[]') ? others() : others()[0]),
      write: value => setList(path, [...[value ?? []].flat(), ...maps()]),
      hint: options.hint,
      wide: true,
    });
  const boxes = repeat(path, 'Entry', at => fieldsWithin(at()), [adder(path, 'Add an entry', () => ({}))], {
    only: isMap,
  });
  return box(path, label, !plainItems && options.hint, plainItems, boxes, options.after);
}

/** The field, or the group of fields, for one key. */
export function anyKey(path, { label = labelAt(path), ...given } = {}) {
  const options = { hint: meaningAt(path), ...given };
  const kinds = kindsOf(keyAt(path));
  const simple = kinds.filter(kind => !kind.startsWith('keys'));
  claim(path);
  if (kinds.includes('keys[]')) return listOfKeys(path, label, simple, options);
  if (!kinds.includes('keys')) return single(path, label, simple, options);
  if (simple.length === 0) return box(path, label, options.hint, fieldsWithin(path), options.after);
  if (isMap(get(path)) || (inParts.has(written(path)) && get(path) === undefined))
    return box(
      path,
      label,
      options.hint,
      fieldsWithin(path),
      el('div', { class: 'row' }, switcher(path, false), options.after),
    );
  return single(path, label, simple, { ...options, after: [switcher(path, true), options.after] });
}

/** The keys beneath a path that have no field yet. Where a key has some, those beneath it that have none. */
function unclaimed(path) {
  const children = (keyAt(path)?.children ?? []).filter(key => key.name !== '*').map(key => [...parts(path), key.name]);
  return children
    .filter(child => !isClaimed(child))
    .flatMap(child => {
      if (!isEntered(child)) return [child];
      return keyAt(child).kind.includes('keys[]') ? [] : unclaimed(child);
    });
}

/** A fold with a field for each key beneath a path that the step has not dealt with. Call it after the others. */
export function rest(path, title = 'More options', lead) {
  const paths = unclaimed(path);
  const label = each =>
    each.length > parts(path).length + 1
      ? `${labelAt(each.slice(0, -1))}: ${labelAt(each).toLowerCase()}`
      : labelAt(each);
  const isGroup = each => keyAt(each).kind.startsWith('keys');
  const fields = paths.toSorted((a, b) => isGroup(a) - isGroup(b)).map(each => anyKey(each, { label: label(each) }));
  return paths.length > 0 && more(title, paths, lead && note(lead), grid(fields));
}
