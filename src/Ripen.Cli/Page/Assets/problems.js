// What is wrong with the analysis: all of it at once, each problem at its field.

import { analysis, fromWritten, get, isMap, request, set, written } from './analysis.js';
import { blanksIn, filledIn } from './blanks.js';
import { button, byId, el, emit, fill, on } from './dom.js';
import { choicesAt, keyAt, kindsOf } from './keys.js';
import { capital, trailAt } from './labels.js';
import { check } from './server.js';

const PAUSE = 700;

let everyField = () => [];

/** Takes a function that lists the fields of every step, each with its step, path and label. */
export const knowFields = list => (everyField = list);

// Until a run has been refused, a field that is still empty is no problem.
let found = [];
let wasRefused = false;
let timer;
let stop;

const within = (path, outer) => path.startsWith(`${outer}.`) || path.startsWith(`${outer}[`);

// Advice that is for those who write the file or use the command line.
const rewordings = [
  [/^analysis\.yaml(, line \d+)?[:,] /, ''],
  [/^This analysis needs it; add that key\.$/, 'Fill this in.'],
  [/^Each arm of the .* model needs .*/, 'Fill this in.'],
  [/^ripen voi needs .*/, "Choose the files of your model's sample."],
  [/ or --[a-z-]+| \(--[a-z-]+\)/g, ''],
  [/Fill in this item of the list,.*/, 'Fill this in, or remove it.'],
  [/^An expert is .*/, 'Give a lower and an upper limit.'],
  [/^It must have exactly one of `counts`.*/, 'Choose a file of counts, or remove this source.'],
  [/^It must be an annual rate below 1.*/, 'It must be below 100%.'],
  [/,? (as in|such as) \{.*?\}+(?=[.,])/g, ''],
  [/,? or remove (the|that|this) key/g, ', or leave it empty'],
  [/Remove (the|that|this) key/g, 'Leave it empty'],
  [/has not been uploaded\. Upload it, or correct the name\./, 'is not here yet. Choose that file.'],
];

function inFormsWords(message, key, field, fields) {
  const holder = key?.replace(/\.[^.]*$/, '');
  const labelOf = name =>
    [name, `${key}.${name}`, `${holder}.${name}`]
      .map(path => fields.find(each => each.path === path)?.label)
      .find(Boolean);
  let text = rewordings.reduce((said, [from, to]) => said.replace(from, to), message);
  text = text.replace(/`(.+?)`/g, (_, name) => `“${labelOf(name) ?? name}”`);
  text = text.replace(/\b[a-z]+(\[\d+\])?(\.[a-z-]+(\[\d+\])?)+/g, path =>
    labelOf(path) ? `“${labelOf(path)}”` : path,
  );
  return field?.label.endsWith('(%)') ? text.replace(/\b(between|from) 0 (and|to) 1\b(?!\.\d)/, '$1 0% $2 100%') : text;
}

/** A problem in the forms' words, with the field that is nearest to its key. */
function placed({ error, key, remedy, question }, fields = everyField()) {
  const own = key && fields.find(({ path }) => path === key);
  const outer =
    key && fields.filter(({ path }) => within(key, path)).toSorted((a, b) => b.path.length - a.path.length)[0];
  const inner = key && fields.find(({ path }) => within(path, key));
  const field = own || outer || inner || undefined;
  const value = key ? get(fromWritten(key)) : null;
  const isMissing = value === undefined || blanksIn([value]).length > 0;
  const isOfField = field === own || (field === outer && !field?.isGroup);
  const subject =
    field && [field.owner, isOfField ? field.label : trailAt(fromWritten(key))].filter(Boolean).join(', ');
  const text = inFormsWords(field && remedy ? remedy : error, key, field, fields);
  return { field, isMissing, question, subject, text };
}

function ask({ text, replies }) {
  const words = ({ label, value }) =>
    label === value && /^[a-z-]+$/.test(label) ? capital(label.replace('-', ' ')) : label;
  const reply = each =>
    button(words(each), () => {
      set(fromWritten(each.key), each.value);
      emit('redraw', { focus: 'screen' });
    });
  return el('fieldset', { class: 'question' }, el('legend', {}, text), el('div', { class: 'row' }, replies.map(reply)));
}

const line = ({ subject, text, field }) => [
  subject && el('strong', {}, `${subject}: `),
  text,
  ' ',
  field && button('Show me', () => emit('go', field), { class: 'link' }),
];

/** One problem. With `asText`, the user is reading the analysis's text, so keys and lines stand as they are. */
export function problem({ message, ...details }, asText = false) {
  if (asText || !analysis.settings) return el('p', { class: 'problem' }, message);
  if (details.question) return ask(details.question);
  return el('p', { class: 'problem' }, line(placed({ error: message, ...details })));
}

function mark({ field, text }, place) {
  const frame = [...byId('screen').querySelectorAll('[data-path]')].findLast(each => each.dataset.path === field.path);
  if (!frame) return;
  const id = `fault-${place}`;
  const fault = el('p', { class: 'fault', id }, text);
  const isGroup = frame.querySelector('[data-path]');
  if (isGroup) frame.firstElementChild.after(fault);
  else frame.append(fault);
  for (const control of isGroup ? [] : frame.querySelectorAll('input, :scope > select')) {
    control.setAttribute('aria-invalid', 'true');
    control.setAttribute('aria-errormessage', id);
  }
  for (let fold = frame.closest('details'); fold; fold = fold.parentElement.closest('details')) fold.open = true;
}

/** Marks the fields on the screen and the steps in the menu, and after a refused run lists every problem. */
export function paintProblems() {
  document.querySelectorAll('.fault, #steps .count').forEach(old => old.remove());
  document.querySelectorAll('[aria-invalid]').forEach(old => old.removeAttribute('aria-invalid'));
  const fields = found.length > 0 && analysis.settings && !byId('steps').hidden ? everyField() : null;
  const all = fields ? found.map(each => placed(each, fields)) : [];
  const shown = all.filter(each => wasRefused || (each.field && !each.isMissing && !each.question));
  shown.filter(each => each.field).forEach(mark);
  for (const [step, own] of Map.groupBy(shown, each => each.field?.step))
    byId(`step-${step}`)?.append(el('span', { class: 'count', 'aria-hidden': 'true' }, own.length));

  const count = shown.length === 1 ? 'One thing needs' : `${shown.length} things need`;
  fill(
    byId('problems'),
    wasRefused &&
      shown.length > 0 &&
      el(
        'div',
        { class: 'problem' },
        el('p', {}, el('strong', {}, `${count} your attention before this can run.`)),
        el(
          'ul',
          {},
          shown.map(each => el('li', {}, each.question ? ask(each.question) : line(each))),
        ),
      ),
  );
}

/** A problem for each file that the analysis names and the page does not hold, as after a project without its data. */
function absentFiles(value, path = []) {
  if (typeof value !== 'string')
    return Object.entries(value ?? {}).flatMap(([name, each]) =>
      absentFiles(each, [...path, Array.isArray(value) ? Number(name) : name]),
    );
  const isFile = kindsOf(keyAt(path)).some(kind => kind.startsWith('file')) && !choicesAt(path).includes(value);
  const isAbsent = isFile && value !== '' && !(value in analysis.files) && !(value.split('#')[0] in analysis.files);
  const remedy = `${value} is not here yet. Choose that file.`;
  return isAbsent ? [{ key: written(path), remedy, error: remedy }] : [];
}

// A blank is filled with a mark for the server, and whatever the server says of that mark is dropped.
async function allProblems(signal) {
  const blanks = blanksIn(analysis.settings).map(path => {
    const isItem = typeof path.at(-1) === 'number' && isMap(get(path));
    return {
      key: written(path),
      remedy: isItem ? 'Fill this in, or remove it.' : 'Fill this in.',
      error: 'Something is empty.',
    };
  });
  const filler = (path, value) => (value === '' ? '?' : { [keyAt(path)?.children[0]?.name ?? 'name']: '?' });
  const asked = request(filledIn(analysis.settings, filler));
  const { problems } = await check(analysis.command, asked, signal).catch(() => ({ problems: [] }));
  const own = [...blanks, ...absentFiles(analysis.settings)];
  const isKnown = ({ key = '' }) => own.some(each => key === each.key || within(key, each.key));
  return [...own, ...problems.filter(each => !isKnown(each))];
}

async function look(refusal) {
  stop?.abort();
  stop = new AbortController();
  const { signal } = stop;
  const problems = await allProblems(signal);
  if (signal.aborted) return;
  const isListed = ({ error, key }) =>
    error === refusal.message ||
    (key && (key === refusal.key || within(key, refusal.key))) ||
    (key?.startsWith('scenarios') && refusal.message.endsWith(error));
  found = problems;
  if (refusal && !found.some(isListed)) found.unshift({ ...refusal, error: refusal.message });
  wasRefused &&= found.length > 0;
  paintProblems();
}

/** A run stops at its first problem, or does not start if there is a blank. This finds all the others. */
export function explain(refusal) {
  clearTimeout(timer);
  wasRefused = true;
  return look(refusal);
}

export function forgetProblems() {
  clearTimeout(timer);
  stop?.abort();
  found = [];
  wasRefused = false;
  paintProblems();
}

on('begun', forgetProblems);
on('changed', ({ quiet }) => {
  if (quiet) return;
  clearTimeout(timer);
  stop?.abort();
  if (analysis.settings) timer = setTimeout(look, PAUSE);
});
