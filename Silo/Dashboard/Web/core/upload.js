import { call, randomKey } from './api.js';

const mostFiles = 200;
const mostBytes = 16 << 20;
const tries = 3;

/** The key makes a repeat harmless, so a silo's passing trouble need not cost an upload. */
async function post(path, query, body) {
  const headers = { 'Idempotency-Key': randomKey() };
  for (let attempt = 1; ; attempt++) {
    try {
      return await call('POST', path, { query, body, headers });
    } catch (refusal) {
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

/** As many as go well into one request. */
export function* groupsOf(entries) {
  let [group, size] = [[], 0];
  for (const entry of entries) {
    if (group.length === mostFiles || (group.length > 0 && size + entry.content.size > mostBytes)) {
      yield group;
      [group, size] = [[], 0];
    }

    group.push(entry);
    size += entry.content.size;
  }

  if (group.length > 0) yield group;
}

export const submitJob = ({ name, content }, options) => post('jobs', { name, ...options }, content);

export const createBatch = name => post('batches', { name });

export const addToBatch = async (batch, entries, options) =>
  (await post(`batches/${batch}/jobs`, options, formOf(entries))).items;

async function entriesUnder(item) {
  if (item.isFile) return [{ name: item.fullPath.slice(1), content: await new Promise(item.file.bind(item)) }];

  const [reader, found] = [item.createReader(), []];
  for (let some; (some = await new Promise(reader.readEntries.bind(reader))).length > 0;) {
    const visible = some.filter(child => !child.name.startsWith('.'));
    found.push((await Promise.all(visible.map(entriesUnder))).flat());
  }

  return found.flat().sort((a, b) => a.name.localeCompare(b.name));
}

export const entryOf = file => ({ name: file.name, content: file });

/** The files that were dropped, and those in dropped folders. */
export async function droppedEntries(transfer) {
  const pending = [...transfer.items].filter(item => item.kind === 'file').map(item => {
    const entry = item.webkitGetAsEntry();
    return entry?.isDirectory ? entriesUnder(entry) : entryOf(item.getAsFile());
  });
  return (await Promise.all(pending)).flat();
}
