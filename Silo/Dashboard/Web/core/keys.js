import { inform } from '../parts/dialog.js';
import { h } from './dom.js';

const help = [
  [['O', 'B', 'J', 'S', 'U'], 'Overview, batches, jobs, submit, users'],
  [['/'], 'Filter the table by name'],
  [['[', ']'], 'Previous and next page'],
  [['↑', '↓', '←', '→'], 'Walk the cube tree, once it has the focus'],
  [['Ctrl', 'Enter'], 'Submit the form'],
  [['T'], 'Switch the theme'],
  [['?'], 'This list'],
];

const targets = {
  '/': 'input[type=search]',
  '[': '[rel=prev]',
  ']': '[rel=next]',
  t: '#theme',
  '?': '#keys',
};

export function installKeys(button) {
  button.onclick = () => inform('Keys', h('dl.keys', help.map(([keys, effect]) => [
    h('dt', keys.map(key => h('kbd', key))),
    h('dd', effect),
  ])));

  addEventListener('keydown', event => {
    const isTyping = event.target.closest?.('input, textarea, select, dialog');
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;

    const key = event.key.toLowerCase();
    const target = Object.hasOwn(targets, key)
      ? document.querySelector(targets[key])
      : [...document.querySelectorAll('nav a:not([hidden])')].find(link => link.dataset.key === key);
    if (!target) return;

    event.preventDefault();
    if (target instanceof HTMLInputElement) target.focus();
    else target.click();
  });
}
