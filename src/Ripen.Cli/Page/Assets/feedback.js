// Panels that show a live answer beside a form.

import { announce, el, fill, markup } from './dom.js';
import { problem } from './problems.js';
import { refusal } from './server.js';

const painters = new WeakMap(),
  painted = new WeakMap();

/**
 * `live` gives the Live to show, `draw` shows its reply, and `waiting` stands there until there is something to
 * ask.
 */
export function panel(title, live, waiting, draw = reply => markup(reply.report)) {
  const content = el('div'),
    trouble = el('div', { 'aria-live': 'polite' });
  const element = el('aside', { class: 'card feedback', 'aria-label': title }, el('h2', {}, title), trouble, content);
  painters.set(element, () => {
    const { reply, busy } = live(),
      shown = reply ?? busy;
    element.setAttribute('aria-busy', busy);
    if (painted.get(element) === shown) return;
    painted.set(element, shown);
    fill(trouble, reply?.problem && problem(refusal(reply.problem)));
    fill(content, !reply ? el('p', { class: 'note' }, busy ? 'Working…' : waiting) : !reply.problem && draw(reply));
    if (content.querySelector('.answer') && element.parentElement.contains(document.activeElement))
      announce(content.querySelector('.answer').textContent);
  });
  return element;
}

/** Brings the panels on the screen up to date. */
export const paintPanels = () => document.querySelectorAll('.feedback').forEach(element => painters.get(element)());
