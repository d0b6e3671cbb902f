// An entry is a formula's name and content. Once it was sent, it may have a job's id, an error and warnings.

export const entryOf = file => ({ name: file.name, content: file });

const open = handle => new Promise(handle.file.bind(handle));

async function entriesUnder(handle) {
  if (handle.isFile) return [{ name: handle.fullPath.slice(1), content: await open(handle), handle }];

  const [reader, found] = [handle.createReader(), []];
  for (let some; (some = await new Promise(reader.readEntries.bind(reader))).length > 0;) {
    const visible = some.filter(child => !child.name.startsWith('.'));
    found.push((await Promise.all(visible.map(entriesUnder))).flat());
  }

  return found.flat().sort((a, b) => a.name.localeCompare(b.name));
}

/** The files that were dropped, and those in dropped folders. */
export async function droppedEntries(transfer) {
  const pending = [...transfer.items].filter(item => item.kind === 'file').map(item => {
    const handle = item.webkitGetAsEntry();
    return handle?.isDirectory ? entriesUnder(handle) : { ...entryOf(item.getAsFile()), handle };
  });
  return (await Promise.all(pending)).flat();
}

/** A browser holds a file as it was when it was added, and refuses to read it once it has changed on disk. */
async function isReadable({ content }) {
  const reader = content.stream().getReader();
  return reader.read().then(() => reader.cancel()).then(() => true, () => false);
}

/** Opens a dropped file again, which a chosen one does not allow. Says whether its present content can be read. */
export async function refresh(entry) {
  if (entry.handle) entry.content = await open(entry.handle).catch(() => entry.content);
  return isReadable(entry);
}

/** Whether they are one file, perhaps since changed, and not two of one name from different folders. */
export async function isSameFile(old, next) {
  const [before, now] = [old.content, next.content];
  return (before.size === now.size && before.lastModified === now.lastModified) || !(await isReadable(old));
}
