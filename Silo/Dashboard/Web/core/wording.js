export const relaxedLabel = 'Accept fewer clauses than declared';

// The silo names the flags and parameters of its other callers. Each is matched only where no user's text can stand.
const rewordings = [
  [/\(--relaxed accepts it as it is\)$/, `(to take it as it is, submit it with “${relaxedLabel}”)`],
  [/\(an error under --strict\)$/, '(an error, as it was sent for strict reading)'],
  [/--project(?=( picks some| each model counts once)?$)/, 'a projection'],
  [/^value(?= takes a whole number, not )/, 'priority'],
];

/** A message of the silo, in terms of the page's own controls. */
export const reworded = message => rewordings.reduce((text, [flag, control]) => text.replace(flag, control), message);

/** For a message that stands beside its file's name, which it need not repeat. */
export const besideName = (message, name) =>
  reworded(message.startsWith(`${name}: `) ? message.slice(name.length + 2) : message);
