// What the server's list of keys says about a path, so that the forms need not repeat its choices and defaults.

import { parts } from './analysis.js';
import { catalogue } from './server.js';

/** A path's keys without its places in lists. Within a scenario they start again from the top. */
export function namesOf(path) {
  const names = parts(path).filter(part => typeof part === 'string');
  return names[0] === 'scenarios' && names.length > 1 ? names.slice(1) : names;
}

export const childKey = (key, name) => key?.children.find(child => child.name === name || child.name === '*');

export const keyAt = path => namesOf(path).reduce(childKey, { kind: 'keys', children: catalogue.keys });

/** The things that a key may take, such as ['time', 'keys']. */
export const kindsOf = key => key?.kind.split(' or ') ?? [];

const plainKinds = ['text', 'file', 'number', 'integer', 'time', 'quantity', 'rate', 'keys'];

export const choicesAt = path =>
  kindsOf(keyAt(path))
    .map(kind => kind.replaceAll('[]', ''))
    .filter(kind => !plainKinds.includes(kind))
    .flatMap(kind => kind.split('/'));

export const defaultAt = path => keyAt(path)?.default?.replaceAll('`', '');
