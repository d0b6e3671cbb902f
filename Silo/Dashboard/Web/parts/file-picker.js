import { h, patch } from '../core/dom.js';
import { bytes, count, counted } from '../core/format.js';
import { droppedEntries, entryOf } from '../core/upload.js';
import { link, notice, text } from './blocks.js';

const mostShown = 100;

/** An entry has a name and content; once it was sent, it may have a job's id, an error and warnings. */
export const hasRemarks = entry => Boolean(entry.error) || entry.warnings?.length > 0;

export const remarksOn = ({ error, warnings = [] }) =>
  [error && notice('error', text(error)), warnings.map(warning => notice('warning', text(warning)))];

/** A drop zone with the list of its files. Files may be dropped anywhere on the page. */
export function filePicker(page, changed) {
  const input = h('input', { type: 'file', multiple: true, hidden: true });
  const zone = h('button.drop', { type: 'button', onclick: () => input.click() },
    h('strong', 'Drop files or folders, or choose files'),
    h('span.muted', 'DIMACS CNF, plain or compressed with gzip, xz, bzip2 or zstd'));
  const list = h('div');
  const picker = { element: h('div', input, zone, list), entries: [], render };

  function set(entries) {
    picker.entries = entries;
    render();
    changed();
  }

  const add = entries => set([...picker.entries.filter(entry => !entry.id), ...entries]);

  function rowOf(entry) {
    const remove = () => set(picker.entries.filter(other => other !== entry));
    const remover = { type: 'button', 'aria-label': `Remove ${entry.name}`, onclick: remove };
    return h('li',
      h('div',
        entry.id ? link(`#/jobs/${entry.id}`, entry.name) : h('span.name', text(entry.name)),
        h('span.muted', bytes(entry.content.size)),
        !entry.id && h('button.quiet', remover, 'Remove')),
      remarksOn(entry));
  }

  function render() {
    const { entries } = picker;
    const size = entries.reduce((total, entry) => total + entry.content.size, 0);
    const shown = [...entries.filter(hasRemarks), ...entries.filter(entry => !hasRemarks(entry))].slice(0, mostShown);
    patch(list, entries.length > 0 && [
      h('div.files-total', h('span.muted', `${counted(entries.length, 'file')}, ${bytes(size)}`),
        h('button.quiet', { type: 'button', onclick: () => set([]) }, 'Clear')),
      h('ul.files', shown.map(rowOf),
        entries.length > mostShown && h('li.muted', `and ${count(entries.length - mostShown)} more`)),
    ]);
  }

  input.onchange = () => {
    add([...input.files].map(entryOf));
    input.value = '';
  };

  const listening = new AbortController();
  const listen = (type, listener) => addEventListener(type, event => {
    if (event.dataTransfer.types.includes('Files')) listener(event);
  }, { signal: listening.signal });
  listen('dragover', () => zone.classList.add('over'));
  listen('dragleave', () => zone.classList.remove('over'));
  listen('drop', async event => {
    zone.classList.remove('over');
    add(await droppedEntries(event.dataTransfer));
  });
  page.own({ dispose: () => listening.abort() });
  return picker;
}
