// What the server's list of keys says about a path, so that the forms need not repeat its choices and defaults.

import { parts } from './analysis.js';
import { catalogue } from './server.js';

const keyAt = path => parts(path).filter(part => typeof part === 'string')
  .reduce((key, name) => key?.children.find(child => child.name === name || child.name === '*'), { children: catalogue.keys });

export const choicesAt = path => keyAt(path).kind.split(' ')[0].split('/');

export const defaultAt = path => keyAt(path)?.default?.replaceAll('`', '');
