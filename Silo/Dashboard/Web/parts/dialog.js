import { h, patch } from '../core/dom.js';
import { sentence } from '../core/format.js';
import { reworded } from '../core/wording.js';
import { notice } from './blocks.js';

function open(title, ...content) {
  const dialog = h('dialog', { 'aria-label': title, onclose: () => dialog.remove() }, h('h2', title), content);
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

export function inform(title, content) {
  const dialog = open(title, content, h('footer', h('button', { onclick: () => dialog.close() }, 'Close')));
}

/**
 * Asks, and then acts on the form's values. If the silo refuses, the dialog stays and says why. An action that
 * came too late returns the reason, which is shown in the dialog's place.
 */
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
      const tooLate = await act(Object.fromEntries(new FormData(form)));
      dialog.close();
      if (tooLate) inform('Too late', notice('warning', tooLate));
    } catch (refusal) {
      patch(trouble, notice('error', sentence(reworded(refusal.message))));
      agree.disabled = false;
    }
  };
}
