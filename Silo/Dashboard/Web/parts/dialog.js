import { h, patch } from '../core/dom.js';
import { sentence } from '../core/format.js';
import { notice } from './blocks.js';

function open(title, ...content) {
  const heading = h('h2', { id: 'dialog-title' }, title);
  const dialog = h('dialog', { 'aria-labelledby': heading.id, onclose: () => dialog.remove() }, heading, content);
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

export function inform(title, content) {
  const dialog = open(title, content, h('footer', h('button', { onclick: () => dialog.close() }, 'Close')));
}

/** Asks, and then acts on the form's values. If the silo refuses, the dialog stays and says why. */
export function confirmThen({ title, content, verb, back = 'Back', isGrave = false }, act) {
  const trouble = h('div', { role: 'alert' });
  const agree = h(`button.${isGrave ? 'grave' : 'primary'}`, verb);
  const form = h('form', content, trouble,
    h('footer', h('button', { type: 'button', onclick: () => dialog.close() }, back), agree));
  const dialog = open(title, form);

  form.onsubmit = async event => {
    event.preventDefault();
    agree.disabled = true;
    try {
      await act(Object.fromEntries(new FormData(form)));
      dialog.close();
    } catch (refusal) {
      patch(trouble, notice('error', sentence(refusal.message)));
      agree.disabled = false;
    }
  };
}
