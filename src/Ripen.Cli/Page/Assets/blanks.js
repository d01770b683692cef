// The places in an analysis that have been begun and left empty.
//
// The server takes an empty value for an absent one. A drug whose interval is still empty would then be a running
// cost, so the page itself refuses to run with a blank, and keeps the blanks in what it saves.

import { isMap } from './analysis.js';

const isEmpty = value => value === '' || (isMap(value) && Object.keys(value).length === 0);

/** The path of each empty value, and of each empty item of a list. */
export function blanksIn(value, path = []) {
  if (path.length > 0 && isEmpty(value)) return [path];
  if (value === null || typeof value !== 'object') return [];
  return Object.entries(value).flatMap(([name, each]) =>
    blanksIn(each, [...path, Array.isArray(value) ? Number(name) : name]),
  );
}

/** A copy in which each blank holds what `filler` gives for it, so that the server can go on to read the rest. */
export function filledIn(value, filler, path = []) {
  if (path.length > 0 && isEmpty(value)) return filler(path, value);
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map((item, place) => filledIn(item, filler, [...path, place]));
  return Object.fromEntries(
    Object.entries(value).map(([name, each]) => [name, filledIn(each, filler, [...path, name])]),
  );
}
