import { connection } from '../core/connection.js';
import { h, patch } from '../core/dom.js';
import { keepDraft, takeDraft } from '../core/draft.js';
import { count, counted, sentence } from '../core/format.js';
import { go } from '../core/route.js';
import { submitBatch, submitJob } from '../core/upload.js';
import { visitor } from '../core/visitor.js';
import { relaxedLabel } from '../core/wording.js';
import { timeoutInput } from '../parts/actions.js';
import { card, empty, field, notice, switcher } from '../parts/blocks.js';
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
  tick('verify', 'Check each step of a refutation'),
  tick('cube_log', 'Keep a log of the cubes'),
  tick('relaxed', relaxedLabel),
];

const nameOfBatch = ([first, ...rest]) =>
  (first.name.includes('/') ? first.name.split('/')[0] : `${first.name} and ${count(rest.length)} more`);

function fill(form, options) {
  for (const control of form.querySelectorAll('[name]')) {
    if (control.type === 'checkbox') control.checked = control.name in options;
    else control.value = options[control.name] ?? control.value;
  }
}

function submitForm(draft) {
  const [picker, paste] = [filePicker(() => choose('files')), pasteBox(draft)];
  const sources = { files: picker, text: paste };
  const [tabs, outcome, button] = [h('div'), h('div', { role: 'status' }), h('button.primary', 'Submit')];
  const form = h('form.submit', { onsubmit },
    card('Formulas', tabs, picker.element, paste.element),
    card('Options', null, h('div.options', { oninput: paste.release }, optionFields(), button, outcome)));
  const options = () => Object.fromEntries(new FormData(form));
  let chosen;

  function choose(choice) {
    chosen = choice;
    [picker.element.hidden, paste.element.hidden] = [chosen !== 'files', chosen !== 'text'];
    patch(tabs, switcher('Source', [['files', 'Files'], ['text', 'Paste']], chosen, choose));
    if (!button.disabled) patch(outcome);
    if (chosen === 'text') paste.focus();
  }

  /** Returns what was made and its address, or null if the only formula is refused. */
  async function send(entries) {
    if (entries.length === 1 && !entries[0].batch) {
      const job = await submitJob(entries[0], options());
      return job && ['job', `#/jobs/${job}`];
    }

    const named = { ...options(), name: options().name || nameOfBatch(entries) };
    const batch = await submitBatch(entries, named,
      stored => patch(outcome, h('p.muted', `Stored ${count(stored)} of ${count(entries.length)}…`)));
    return ['batch', `#/batches/${batch}`];
  }

  /** Goes on to what was made, unless the form has something to say or has been given more meanwhile. */
  function conclude(source, entries, made, hasMore) {
    if (!made) return patch(outcome, notice('error', 'The formula could not be read, so nothing was submitted.'));

    const [kind, address] = made;
    const remarked = entries.filter(hasRemarks).length;
    if (remarked === 0) source.forgetStored();
    form.elements.namedItem('name').value = '';
    if (remarked === 0 && !hasMore && form.isConnected) {
      patch(outcome);
      return go(address);
    }

    patch(outcome, notice(remarked > 0 || hasMore ? 'warning' : 'sat',
      remarked > 0 ? `Submitted, with remarks on ${counted(remarked, 'formula')}. ` : 'Submitted. ',
      hasMore && 'What you added meanwhile is not yet sent. ',
      h('a', { href: address }, `Open the ${kind}`)));
  }

  async function onsubmit(event) {
    event.preventDefault();
    if (button.disabled) return;

    const source = sources[chosen];
    const entries = source.unsent();
    if (source.isEmpty()) {
      return patch(outcome, notice('warning', source === paste ? 'Paste a formula first.' : 'Add a file first.'));
    }

    if (entries.length === 0) return outcome.hasChildNodes() || patch(outcome, notice('sat', 'Already submitted.'));

    const unsent = () => [...picker.unsent(), ...paste.unsent()];
    const before = new Set(unsent());
    button.disabled = true;
    picker.render(source === picker ? entries : []);
    patch(outcome, h('p.muted', 'Sending…'));
    await send(entries).then(
      made => conclude(source, entries, made, unsent().some(entry => !before.has(entry))),
      refusal => patch(outcome, notice('error', sentence(refusal.message))));
    button.disabled = false;
    source.render();
  }

  form.onkeydown = event => {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  };
  fill(form, draft?.options ?? {});
  choose(draft?.text ? 'text' : 'files');
  keepDraft(() => ({ ...paste.draft(), options: options() }), () => picker.unsent().length > 0);
  return form;
}

// The form outlives its view, so that neither another view nor the sign-in costs the work in it.
let kept = null;

export function submitView(page) {
  connection.idle();
  if (!visitor.maySubmit) return page.show('Submit', empty('Viewers cannot submit', 'An admin can make you a user.'));

  page.show('Submit',
    h('header.title', h('div', h('h1', 'Submit'), h('p.muted', 'One formula becomes a job, and several a batch'))),
    kept ??= submitForm(takeDraft()));
}
