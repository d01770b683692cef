// Making elements. A string child is always text; markup() is the only way in for HTML, and the content security
// policy allows no other.

const policy = window.trustedTypes?.createPolicy('report', { createHTML: html => html });

const present = children =>
  children.flat(Infinity).filter(child => child !== undefined && child !== null && child !== false);

export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) element.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? '' : value);
  }
  element.append(...present(children));
  return element;
}

export const byId = id => document.getElementById(id);

export const fill = (element, ...children) => element.replaceChildren(...present(children));

export const button = (label, onclick, attributes = {}) =>
  el('button', { type: 'button', onclick, ...attributes }, label);

/** Part of a report, as the server wrote and escaped it. */
export function markup(html) {
  const element = el('div', { class: 'report' });
  element.innerHTML = policy?.createHTML(html) ?? html;
  return element;
}

/** Tells those who use a screen reader. */
export const announce = text => fill(byId('announcer'), text);

export const emit = (name, detail = {}) => document.dispatchEvent(new CustomEvent(`ripen:${name}`, { detail }));

export const on = (name, handle) => document.addEventListener(`ripen:${name}`, event => handle(event.detail));

/** Redraws, and puts the focus and any half-typed text back where they were. */
export function keepingFocus(redraw) {
  const before = document.activeElement;
  redraw();
  const after = before?.id && byId(before.id);
  if (!after || after === before) return;
  after.focus({ preventScroll: true });
  if (before.type === 'text' && after.type === 'text') {
    after.value = before.value;
    after.setSelectionRange(before.selectionStart, before.selectionEnd);
  }
}

export function saveAs(name, blob) {
  const link = el('a', { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
