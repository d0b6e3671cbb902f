import { h, patch } from '../core/dom.js';
import { droppedEntries, entryOf, isSameFile } from '../core/files.js';
import { bytes, count, counted } from '../core/format.js';
import { reworded } from '../core/wording.js';
import { link, notice, text } from './blocks.js';

const mostShown = 100;

export const hasRemarks = entry => Boolean(entry.error || entry.isStale) || entry.warnings?.length > 0;

export const remarksOn = ({ error, isStale, warnings = [] }) => [
  isStale && notice('error', 'This file has changed or is gone, and the browser reads it only if you add it again.'),
  error && notice('error', text(reworded(error))),
  warnings.map(warning => notice('warning', text(warning))),
];

/** A drop zone with the list of its files. While it is shown, files may be dropped anywhere on the page. */
export function filePicker(changed) {
  const input = h('input', { type: 'file', multiple: true, hidden: true });
  const zone = h('button.drop', { type: 'button', onclick: () => input.click() },
    h('strong', 'Drop files or folders, or choose files'),
    h('span.muted', 'DIMACS CNF, plain or compressed with gzip, xz, bzip2 or zstd'));
  const list = h('div');
  let [entries, sending] = [[], new Set()];

  function set(next) {
    entries = next;
    render();
    changed();
  }

  /** New files take the place of their earlier selves, and of all that were stored or refused. */
  async function add(added) {
    const byName = new Map(added.map(entry => [entry.name, entry]));
    const replaced = new Set();
    for (const old of entries.filter(entry => byName.has(entry.name) && !entry.id && !sending.has(entry))) {
      if (!(await isSameFile(old, byName.get(old.name)))) continue;
      Object.assign(byName.get(old.name), { key: old.key, batch: old.batch });
      replaced.add(old);
    }

    const stays = entry => sending.has(entry) || !(entry.id || entry.error);
    const kept = entries.filter(stays).map(entry => (replaced.has(entry) ? byName.get(entry.name) : entry));
    set([...new Set([...kept, ...added])]);
  }

  function rowOf(entry) {
    const remove = () => set(entries.filter(other => other !== entry));
    const remover = { type: 'button', 'aria-label': `Remove ${entry.name}`, onclick: remove };
    return h('li',
      h('div',
        entry.id ? link(`#/jobs/${entry.id}`, entry.name) : h('span.name', text(entry.name)),
        h('span.muted', bytes(entry.content.size)),
        !entry.id && !sending.has(entry) && h('button.quiet', remover, 'Remove')),
      remarksOn(entry));
  }

  function render() {
    const size = entries.reduce((total, entry) => total + entry.content.size, 0);
    const shown = [...entries.filter(hasRemarks), ...entries.filter(entry => !hasRemarks(entry))].slice(0, mostShown);
    patch(list, entries.length > 0 && [
      h('div.files-total', h('span.muted', `${counted(entries.length, 'file')}, ${bytes(size)}`),
        sending.size === 0 && h('button.quiet', { type: 'button', onclick: () => set([]) }, 'Clear')),
      h('ul.files', shown.map(rowOf),
        entries.length > mostShown && h('li.muted', `and ${count(entries.length - mostShown)} more`)),
    ]);
  }

  input.onchange = () => {
    add([...input.files].map(entryOf));
    input.value = '';
  };

  const listen = (type, listener) => addEventListener(type, event => {
    if (zone.isConnected && event.dataTransfer.types.includes('Files')) listener(event);
  });
  listen('dragover', () => zone.classList.add('over'));
  listen('dragleave', () => zone.classList.remove('over'));
  listen('drop', async event => {
    zone.classList.remove('over');
    add(await droppedEntries(event.dataTransfer));
  });

  return {
    element: h('div', input, zone, list),
    unsent: () => entries.filter(entry => !entry.id),
    isEmpty: () => entries.length === 0,

    /** Shows how the entries stand. Those that are being sent cannot be removed. */
    render(underWay = []) {
      sending = new Set(underWay);
      render();
    },

    forgetStored() {
      entries = entries.filter(entry => !entry.id);
      render();
    },
  };
}
