// The analysis being edited. Forms change its settings and the editor its text; whichever was not changed last is
// null until it is needed.

import { blanksIn } from './blanks.js';
import { emit } from './dom.js';
import { bare, parseJson, preview } from './server.js';

export const analysis = parseJson(sessionStorage.getItem('analysis') ?? '{"files": {}}');

/** A `quiet` change is of what the page knows about the analysis, and not of the analysis itself. */
export function change(changes, quiet = false) {
  Object.assign(analysis, { edited: true }, changes);
  sessionStorage.setItem('analysis', JSON.stringify(analysis));
  emit('changed', { quiet });
}

export const mayReplace = () =>
  !analysis.edited || confirm('Your changes have not been saved, and will be lost. Go ahead?');

export function begin(command, text, files = {}, more = {}) {
  for (const name of Object.keys(analysis)) delete analysis[name];
  change({ command, text, settings: null, files: bare(files), edited: false, ...more });
  emit('begun');
}

/** What the server needs, for the whole analysis or for some settings. */
export const request = settings => ({
  analysis: settings ? JSON.stringify(settings) : (analysis.text ?? JSON.stringify(analysis.settings)),
  files: { ...analysis.files },
});

// Unfinished work is kept as JSON, which is also YAML, because only that keeps its blanks.
function unfinishedIn(text) {
  try {
    const settings = parseJson(text.replace(/^#.*/, ''));
    const isAllText = value =>
      value === null ||
      typeof value === 'string' ||
      (typeof value === 'object' && Object.values(value).every(isAllText));
    return isMap(settings) && isAllText(settings) && blanksIn(settings).length > 0 ? settings : null;
  } catch {
    return null;
  }
}

/** Brings the settings or the text up to date with the other. */
export async function need(form) {
  if (analysis.text === null && form === 'text' && blanksIn(analysis.settings).length > 0)
    analysis.text = JSON.stringify(analysis.settings, null, 2);
  if (form === 'settings') analysis.settings ??= unfinishedIn(analysis.text);
  while (analysis[form] === null) {
    const sent = request();
    const reply = await preview('analysis', sent);
    if (sent.analysis === request().analysis) analysis[form] = form === 'text' ? reply.analysis : reply.settings;
  }
}

/** A path is a list of keys and places, or keys joined by points. */
export const parts = path => (Array.isArray(path) ? path : path.split('.'));

/** A path as the server's messages write it, such as models[2].family. */
export const written = path =>
  parts(path)
    .map((part, i) => (typeof part === 'number' ? `[${part + 1}]` : i ? `.${part}` : part))
    .join('');

export const fromWritten = text =>
  text.split(/\.|(?=\[)/).map(part => (part.startsWith('[') ? parseInt(part.slice(1)) - 1 : part));

export const isMap = value => value !== null && typeof value === 'object' && !Array.isArray(value);

/** A lone value counts as a list of one. */
export const listOf = value => (value === undefined || value === null ? [] : Array.isArray(value) ? value : [value]);

const child = (value, part) =>
  typeof part === 'number' ? listOf(value)[part] : isMap(value) ? value?.[part] : undefined;

export const get = path => parts(path).reduce(child, analysis.settings ?? undefined);

export const items = path => listOf(get(path));

// An emptied set of keys goes, but an item of a list stays until the user removes it.
function put(parent, [part, ...rest], value) {
  if (part === undefined) return value;
  const old = child(parent, part),
    made = put(old, rest, value);
  if (typeof part === 'number') return listOf(parent).with(part, made ?? (rest.length > 0 ? bare() : ''));
  const map = isMap(parent) ? parent : bare();
  if (made === undefined) delete map[part];
  else map[part] = made;
  return Object.keys(map).length > 0 ? map : undefined;
}

/** Undefined removes the key. Null, in a scenario, leaves out what the analysis itself says. */
export function set(path, value) {
  emit('changing', { path: parts(path) });
  change({ settings: put(analysis.settings, parts(path), value) ?? bare(), text: null });
}

/** How many settings name this file, perhaps with a sheet after "#". */
export function uses(name, value = analysis.settings) {
  if (typeof value === 'string') return Number(value.split('#')[0] === name);
  return Object.values(value ?? {}).reduce((sum, each) => sum + uses(name, each), 0);
}

export const namesFile = name => (analysis.settings ? uses(name) > 0 : analysis.text.includes(name));

export const append = (path, item) => set(path, [...items(path), parseJson(JSON.stringify(item))]);

/** Whether a path is of something that a scenario changes. */
export const isInScenario = path => parts(path)[0] === 'scenarios' && parts(path).length > 2;

/** An emptied list goes; but in a scenario it stays, or the analysis's own would hold. */
export const setList = (path, values) => set(path, values.length > 0 || isInScenario(path) ? values : undefined);
