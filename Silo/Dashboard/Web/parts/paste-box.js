import { h, patch } from '../core/dom.js';
import { remarksOn } from './file-picker.js';

const example = 'p cnf 3 2\n1 -2 0\n2 3 0';
const longestExcerpt = 200;

/** A text area for a formula, which shows the line that the reader objects to. */
export function pasteBox() {
  const area = h('textarea', { spellcheck: 'false', wrap: 'off', placeholder: example, 'aria-label': 'Formula' });
  const remarks = h('div', { id: 'paste-remarks', role: 'alert' });
  area.setAttribute('aria-describedby', remarks.id);

  function pointAt(line) {
    const lines = area.value.split('\n');
    if (!(line >= 1 && line <= lines.length)) return null;

    const start = lines.slice(0, line - 1).reduce((length, earlier) => length + earlier.length + 1, 0);
    area.focus();
    area.setSelectionRange(start, start + lines[line - 1].length);
    area.scrollTop = (line - 4) * parseFloat(getComputedStyle(area).lineHeight);
    return h('pre.excerpt', h('span.muted', `${line}`), lines[line - 1].slice(0, longestExcerpt));
  }

  function render(entry) {
    area.ariaInvalid = entry.error ? 'true' : null;
    patch(remarks, remarksOn(entry), pointAt(entry.line));
  }

  area.oninput = () => render({});
  return { element: h('div', area, remarks), area, render };
}
