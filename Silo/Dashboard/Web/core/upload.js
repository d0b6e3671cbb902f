import { Refusal, call, randomKey } from './api.js';
import { refresh } from './files.js';
import { counted } from './format.js';

const mostFiles = 200;
const mostBytes = 16 << 20;
const tries = 3;

/** The entries keep their request's key, so no repeat makes a second job: neither this one's nor the user's. */
async function post(path, query, body, entries) {
  const key = entries[0].key ?? randomKey();
  for (const entry of entries) entry.key = key;
  for (let attempt = 1; ; attempt++) {
    try {
      return await call('POST', path, { query, body, headers: { 'Idempotency-Key': key } });
    } catch (refusal) {
      if (refusal.status === 409) {
        for (const entry of entries) entry.key = undefined;
        throw new Refusal('the earlier try did reach the silo, before your changes, and is listed under Jobs. '
          + 'Press Submit again to send this as well', 409);
      }

      if (attempt === tries || ![null, 503].includes(refusal.status)) throw refusal;
      await new Promise(resolve => setTimeout(resolve, 1000));
    }
  }
}

/** FormData would turn the quotes and line ends in a name into %22 and the like. */
function formOf(entries) {
  const boundary = `satcluster-${randomKey()}`;
  const encode = name => encodeURIComponent(name.toWellFormed())
    .replace(/['()*]/g, mark => `%${mark.charCodeAt(0).toString(16)}`);
  const parts = entries.flatMap(({ name, content }) => [
    `--${boundary}\r\nContent-Disposition: form-data; name=formula; filename*=UTF-8''${encode(name)}\r\n\r\n`,
    content,
    '\r\n',
  ]);
  return new Blob([...parts, `--${boundary}--\r\n`], { type: `multipart/form-data; boundary=${boundary}` });
}

/** As many as go well into one request. Those that were tried together stay together, under their key. */
function* groupsOf(entries) {
  let [group, size] = [[], 0];
  for (const entry of entries) {
    const isFull = group.length === mostFiles || size + entry.content.size > mostBytes;
    if (group.length > 0 && (entry.key !== group[0].key || (isFull && !entry.key))) {
      yield group;
      [group, size] = [[], 0];
    }

    group.push(entry);
    size += entry.content.size;
  }

  if (group.length > 0) yield group;
}

/** The browser would fail the upload of a changed file just as if the silo were gone. */
async function reopen(entries) {
  await Promise.all(entries.map(async entry => {
    Object.assign(entry, { error: null, line: null, isStale: !(await refresh(entry)) });
  }));
  const stale = entries.filter(entry => entry.isStale).length;
  if (stale > 0) throw new Refusal(`${counted(stale, 'file')} must be added again, or removed`);
}

/** Returns the job's id, or null if the formula itself is refused. Any other refusal belongs to the form. */
export async function submitJob(entry, { name, ...options }) {
  await reopen([entry]);
  try {
    const receipt = await post('jobs', { name: name || entry.name, ...options }, entry.content, [entry]);
    return Object.assign(entry, receipt).id;
  } catch (refusal) {
    if (typeof refusal.line !== 'number' && refusal.status !== 413) throw refusal;
    Object.assign(entry, { error: refusal.message, line: refusal.line });
    return null;
  }
}

/** Returns the batch's id. The entries keep it, so that after a failure the rest go into the same batch. */
export async function submitBatch(entries, { name, ...options }, onprogress) {
  let [batch, stored] = [entries.find(entry => entry.batch)?.batch, 0];
  for (const group of groupsOf(entries)) {
    onprogress(stored);
    await reopen(group);
    const [path, query] = batch ? [`batches/${batch}/jobs`, options] : ['batches/jobs', { name, ...options }];
    const answer = await post(path, query, formOf(group), group);
    answer.items.forEach((receipt, index) => Object.assign(group[index], receipt));
    stored += group.length;
    if (answer.batch) {
      batch = answer.batch.id;
      for (const entry of entries) entry.batch = batch;
    }
  }

  return batch;
}
