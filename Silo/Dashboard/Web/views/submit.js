import { connection } from '../core/connection.js';
import { h, patch } from '../core/dom.js';
import { count, counted, sentence } from '../core/format.js';
import { go } from '../core/route.js';
import { addToBatch, createBatch, groupsOf, submitJob } from '../core/upload.js';
import { timeoutInput } from '../parts/actions.js';
import { card, field, notice, switcher } from '../parts/blocks.js';
import { filePicker, hasRemarks } from '../parts/file-picker.js';
import { pasteBox } from '../parts/paste-box.js';

const strategies = [['auto', 'Auto'], ['cubes', 'Cubes: always split'], ['portfolio', 'Portfolio: never split']];

const tick = (name, label) => h('label.tick', h('input', { type: 'checkbox', name, value: 'true' }), label);

const optionFields = () => [
  field('Name', h('input', { name: 'name', placeholder: 'From the files' })),
  h('div.pair',
    field('Timeout in seconds', timeoutInput('None')),
    field('Priority', h('input', { name: 'priority', type: 'number', placeholder: '0' }))),
  field('Strategy', h('select', { name: 'strategy' }, strategies.map(([value, name]) => h('option', { value }, name)))),
  tick('proof', 'Keep a proof if unsatisfiable'),
  tick('relaxed', 'Accept fewer clauses than declared'),
];

const nameOfBatch = ([first, ...rest]) =>
  (first.name.includes('/') ? first.name.split('/')[0] : `${first.name} and ${count(rest.length)} more`);

/** The reader's refusal belongs to the formula, and any other to the form. */
async function sendOne(entry, name, options) {
  try {
    Object.assign(entry, { error: null, line: null }, await submitJob({ ...entry, name: name || entry.name }, options));
    return `#/jobs/${entry.id}`;
  } catch (refusal) {
    if (typeof refusal.line !== 'number') throw refusal;
    Object.assign(entry, { error: refusal.message, line: refusal.line });
    return null;
  }
}

export function submitView(page) {
  const picker = filePicker(page, () => {
    batch = null;
    choose('files');
  });
  const paste = pasteBox();
  const [tabs, outcome, button] = [h('div'), h('div', { role: 'status' }), h('button.primary', 'Submit')];
  let [source, batch, isShown] = ['files', null, true];

  function choose(chosen) {
    source = chosen;
    [picker.element.hidden, paste.element.hidden] = [source !== 'files', source !== 'text'];
    patch(tabs, switcher('Source', [['files', 'Files'], ['text', 'Paste']], source, choose));
    patch(outcome);
    if (source === 'text') paste.area.focus();
  }

  /** After a failure, another press sends the rest into the same batch. */
  async function sendMany(entries, name, options) {
    batch ??= (await createBatch(name || nameOfBatch(entries))).id;
    for (const group of groupsOf(entries)) {
      patch(outcome, h('p.muted', `Stored ${count(entries.indexOf(group[0]))} of ${count(entries.length)}…`));
      (await addToBatch(batch, group, options)).forEach((receipt, index) => Object.assign(group[index], receipt));
    }

    return `#/batches/${batch}`;
  }

  async function send(entries, { name, ...options }) {
    const isOne = source === 'text' || (entries.length === 1 && batch === null);
    const address = await (isOne ? sendOne(entries[0], name, options) : sendMany(entries, name, options));
    const remarked = entries.filter(hasRemarks).length;
    if (remarked === 0) return isShown && go(address);

    patch(outcome, address
      ? notice('warning', `Submitted, with remarks on ${counted(remarked, 'formula')}. `,
        h('a', { href: address }, isOne ? 'Open the job' : 'Open the batch'))
      : notice('error', 'The formula could not be read, so nothing was submitted.'));
  }

  async function onsubmit(event) {
    event.preventDefault();
    if (button.disabled) return;

    const pasted = paste.area.value.trim() ? [{ name: 'pasted.cnf', content: new Blob([paste.area.value]) }] : [];
    const entries = source === 'text' ? pasted : picker.entries.filter(entry => !entry.id);
    if (entries.length === 0) {
      return patch(outcome, notice('warning', source === 'text' ? 'Paste a formula first.' : 'Add a file first.'));
    }

    button.disabled = true;
    patch(outcome, h('p.muted', 'Sending…'));
    await send(entries, Object.fromEntries(new FormData(form)))
      .catch(refusal => patch(outcome, notice('error', sentence(refusal.message))));
    button.disabled = false;
    if (source === 'text') paste.render(entries[0]);
    else picker.render();
  }

  const form = h('form.submit', { onsubmit },
    card('Formulas', tabs, picker.element, paste.element),
    card('Options', null, h('div.options', optionFields(), button, outcome)));
  form.onkeydown = event => {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  };

  page.own({ dispose: () => (isShown = false) });
  page.show('Submit',
    h('header.title', h('div', h('h1', 'Submit'), h('p.muted', 'One formula becomes a job, and several a batch'))),
    form);
  choose(source);
  connection.idle();
}
