import { h } from '../core/dom.js';
import { percent } from '../core/format.js';

/** Users' text. It is isolated, so that a right-to-left mark in it cannot reorder what stands beside it. */
export const text = value => h('bdi', { title: value }, value);

export const link = (href, name, shown = name) =>
  h('a.name', { href }, h('bdi', { title: name }, shown || '(no name)'));

export function card(title, aside, ...content) {
  return h('section.card', h('header', h('h2', title), aside), content);
}

export function stat(label, value, note) {
  return h('div.stat', h('dt', label), h('dd', h('strong', value), h('small', note ?? '\u00a0')));
}

/** Says what would be here, and how to get it. */
export function empty(title, advice, [label, href] = [], command = null) {
  return h('div.empty', h('strong', title), h('p', advice), command && h('code', command),
    label && h('a.button', { href }, label));
}

export const notice = (kind, ...content) => h(`p.notice.${kind}`, content);

export function meter(share, label, kind = 'running') {
  return h('span.meter', { role: 'img', 'aria-label': `${label}: ${percent(share)}` },
    h(`span.${kind}`, { style: { width: `${100 * Math.min(1, share)}%` } }));
}

export const legend = (...entries) => h('ul.legend', entries.map(([kind, label]) => h('li', h(`i.${kind}`), label)));

/** Buttons of which one is pressed. */
export function switcher(label, choices, chosen, choose) {
  return h('div.switcher', { role: 'group', 'aria-label': label }, choices.map(([value, name]) =>
    h('button', { type: 'button', 'aria-pressed': String(value === chosen), onclick: () => choose(value) }, name)));
}

export const field = (label, control, hint) => h('label.field', h('span', label), control, hint && h('small', hint));
