// The analysis being edited. Forms change its settings and the editor its text; whichever was not changed last is null until it is needed.

import { emit } from './dom.js';
import { bare, parseJson, preview } from './server.js';

export const analysis = parseJson(sessionStorage.getItem('analysis') ?? '{"files": {}}');

export function change(changes) {
  Object.assign(analysis, { edited: true }, changes);
  sessionStorage.setItem('analysis', JSON.stringify(analysis));
  emit('changed');
}

export const mayReplace = () => !analysis.edited || confirm('This replaces the analysis that you are working on. Go ahead?');

export function begin(command, text, files = {}) {
  change({ command, text, settings: null, files: bare(files), edited: false });
  emit('begun');
}

/** What the server needs, for the whole analysis or for some settings. */
export const request = settings =>
  ({ analysis: settings ? JSON.stringify(settings) : analysis.text ?? JSON.stringify(analysis.settings), files: { ...analysis.files } });

/** Brings the settings or the text up to date with the other. */
export async function need(form) {
  while (analysis[form] === null) {
    const sent = request();
    const reply = await preview('analysis', sent);
    if (sent.analysis === request().analysis)
      analysis[form] = form === 'text' ? reply.analysis : reply.settings;
  }
}

/** A path is a list of keys and places, or keys joined by points. */
export const parts = path => Array.isArray(path) ? path : path.split('.');

/** A path as the server's messages write it, such as models[2].family. */
export const written = path => parts(path).map((part, i) => typeof part === 'number' ? `[${part + 1}]` : i ? `.${part}` : part).join('');

export const fromWritten = text => text.split(/\.|(?=\[)/).map(part => part.startsWith('[') ? parseInt(part.slice(1)) - 1 : part);

export const isMap = value => typeof value === 'object' && !Array.isArray(value);

/** A lone value counts as a list of one. */
export const listOf = value => value === undefined ? [] : Array.isArray(value) ? value : [value];

const child = (value, part) => typeof part === 'number' ? listOf(value)[part] : isMap(value) ? value?.[part] : undefined;

export const get = path => parts(path).reduce(child, analysis.settings ?? undefined);

export const items = path => listOf(get(path));

// An emptied set of keys goes, but an item of a list stays until the user removes it.
function put(parent, [part, ...rest], value) {
  if (part === undefined)
    return value;
  const old = child(parent, part), made = put(old, rest, value);
  if (typeof part === 'number')
    return listOf(parent).with(part, made ?? (rest.length > 0 ? bare() : ''));
  const map = isMap(parent) ? parent : bare();
  if (made === undefined)
    delete map[part];
  else
    map[part] = made;
  return Object.keys(map).length > 0 ? map : undefined;
}

/** Undefined removes the key. */
export const set = (path, value) => change({ settings: put(analysis.settings, parts(path), value) ?? bare(), text: null });

export const append = (path, item) => set(path, [...items(path), parseJson(JSON.stringify(item))]);

export const setList = (path, values) => set(path, values.length > 0 ? values : undefined);
