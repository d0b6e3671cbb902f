import { h, patch } from '../core/dom.js';
import { remarksOn } from './file-picker.js';

const example = 'p cnf 3 2\n1 -2 0\n2 3 0';
const longestExcerpt = 200;

/** A text area for a formula, which shows the line that the reader objects to. */
export function pasteBox(draft) {
  const area = h('textarea', { spellcheck: 'false', wrap: 'off', placeholder: example, 'aria-label': 'Formula' });
  const remarks = h('div', { id: 'paste-remarks', role: 'alert' });
  area.setAttribute('aria-describedby', remarks.id);
  area.value = draft?.text ?? '';

  // One entry stands for the text until that is edited, so sending it twice makes one job.
  let entry = { key: draft?.key };

  function pointAt(line) {
    const lines = area.value.split('\n');
    if (!(line >= 1 && line <= lines.length)) return null;

    const start = lines.slice(0, line - 1).reduce((length, earlier) => length + earlier.length + 1, 0);
    area.focus();
    area.setSelectionRange(start, start + lines[line - 1].length);
    area.scrollTop = (line - 4) * parseFloat(getComputedStyle(area).lineHeight);
    return h('pre.excerpt', h('span.muted', `${line}`), lines[line - 1].slice(0, longestExcerpt));
  }

  function render() {
    area.ariaInvalid = entry.error ? 'true' : null;
    patch(remarks, remarksOn(entry), pointAt(entry.line));
  }

  function renew() {
    entry = {};
    render();
  }

  const isEmpty = () => area.value.trim() === '';
  const isUnsent = () => !isEmpty() && !entry.id;
  area.oninput = renew;
  return {
    element: h('div', area, remarks),
    unsent: () => (isUnsent() ? [Object.assign(entry, { name: 'pasted.cnf', content: new Blob([area.value]) })] : []),
    isEmpty,
    render,
    focus: () => area.focus(),
    draft: () => (isUnsent() ? { text: area.value, key: entry.key } : {}),

    /** Lets a text that is stored be sent again. */
    release: () => entry.id && renew(),

    forgetStored() {
      if (!entry.id) return;
      area.value = '';
      renew();
    },
  };
}
