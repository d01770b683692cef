// Showing what the server refused. Its messages name keys; here they name fields, and lead to them.

import { analysis, fromWritten, set } from './analysis.js';
import { button, el, emit } from './dom.js';
import { capital } from './fields.js';

let everyField = () => [];

/** Takes a function that lists the fields of every step, each with its step, path and label. */
export const knowFields = list => everyField = list;

const literal = text => text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');

// A plain word such as "horizon" is a key only as the message's subject.
const mention = path => new RegExp(/[.[]/.test(path) ? `(?<![\\w.-])${literal(path)}(?![\\w[-]|\\.\\w)` : `^${literal(path)}(?= is |: )`);

// Advice that is for those who write the file or use the command line.
const rewordings = [
  [/; add that key\.$/, '.'], [/ or --[a-z-]+/, ''], [/is missing\. Fill in this item of the list,/, 'is not complete. Fill it in,'],
  [/is a set of keys\. An expert is .*/, 'needs a lower and an upper limit.'],
];

const within = (path, outer) => path.startsWith(`${outer}.`) || path.startsWith(`${outer}[`);

function inFormsWords(message) {
  let text = message.replace(/^analysis\.yaml(, line \d+)?[:,] /, '');
  const fields = everyField().filter(field => field.label), subject = text.match(/^([a-z-]+(?:[.[].*?)?)(?= is |: )/)?.[1] ?? '';
  const own = fields.find(({ path }) => path === subject), inner = fields.filter(({ path }) => within(path, subject));
  const outer = fields.findLast(({ path }) => within(subject, path)), named = fields.filter(({ path }) => mention(path).test(text));
  if (!own && inner.length > 0 && text.startsWith(`${subject} is missing.`))
    return { text: `This analysis needs “${inner[0].label}” and the fields beside it.`, field: inner[0] };
  if (!own && outer && !fields.some(({ path }) => within(path, outer.path)))
    text = `“${outer.label}”${text.slice(subject.length)}`;
  for (const { path, label } of named)
    text = text.replace(mention(path), () => `“${label}”`);
  text = text.replace(/`(.+?)`/g, (_, key) => `“${fields.find(({ path }) => path === key || path === `${subject}.${key}`)?.label ?? key}”`);
  return { text: rewordings.reduce((said, [from, to]) => said.replace(from, to), text), field: own ?? outer ?? inner[0] ?? named[0] };
}

function ask({ text, replies }) {
  const reply = ({ label, key, value }) => button(label === value && /^[a-z-]+$/.test(label) ? capital(label.replace('-', ' ')) : label, () => {
    set(fromWritten(key), value);
    emit('redraw', { focus: 'screen' });
  });
  return el('fieldset', { class: 'question' }, el('legend', {}, text), el('div', { class: 'row' }, replies.map(reply)));
}

/** With `asText`, the user is reading the analysis's text, so keys and lines stand as they are. */
export function problem({ message, question }, asText = false) {
  if (asText || !analysis.settings)
    return el('p', { class: 'problem' }, message);
  if (question)
    return ask(question);
  const { text, field } = inFormsWords(message);
  return el('p', { class: 'problem' }, text, ' ', field && button('Show me', () => emit('go', field), { class: 'link' }));
}
