export const none = '–';

const whole = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const short = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });
const precise = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });
const clock = new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium' });
const calendar = new Intl.DateTimeFormat('en-GB', {
  day: 'numeric', month: 'short', hour: '2-digit', minute: '2-digit',
});

export const count = number => whole.format(number);

export const rough = number => (number < 0.005 ? '0' : short.format(number < 1 ? number.toFixed(2) : number));

export const counted = (number, noun, plural = `${noun}s`) => `${count(number)} ${number === 1 ? noun : plural}`;

export const sentence = text => `${text.charAt(0).toUpperCase()}${text.slice(1)}${text.endsWith('.') ? '' : '.'}`;

/** Rounds down, since 100% must mean that nothing is left. */
export function percent(share) {
  if (share > 0 && share < 0.001) return '<0.1%';
  return `${Math.floor(share * 1000 + 1e-9) / 10}%`;
}

export function bytes(size) {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, size)) / 3));
  return `${precise.format(size / 1024 ** power)} ${['B', 'KiB', 'MiB', 'GiB', 'TiB'][power]}`;
}

export function duration(seconds) {
  if (seconds === 0) return '0 s';
  if (seconds < 0.001) return `${precise.format(seconds * 1e6)} µs`;
  if (seconds < 0.9995) return `${precise.format(seconds * 1000)} ms`;
  if (seconds < 59.95) return `${precise.format(seconds)} s`;

  const inTwo = (unit, name, size, smaller) => {
    const parts = Math.round(seconds / unit);
    return `${Math.floor(parts / size)} ${name}${parts % size === 0 ? '' : ` ${parts % size} ${smaller}`}`;
  };
  if (seconds < 3600) return inTwo(1, 'min', 60, 's');
  if (seconds < 86_400) return inTwo(60, 'h', 60, 'min');
  return seconds < 2 * 31_557_600 ? inTwo(3600, 'd', 24, 'h') : `${rough(seconds / 31_557_600)} years`;
}

/** An estimate does not deserve its last digits. */
export function estimate(seconds) {
  const unit = [86_400, 3600].find(size => seconds >= 3 * size) ?? (seconds >= 60 ? 60 : 1);
  return `≈ ${duration(Math.max(1, Math.round(seconds / unit)) * unit)}`;
}

export function moment(time) {
  const date = new Date(time);
  return (date.toDateString() === new Date().toDateString() ? clock : calendar).format(date);
}

/** A silo's address, without the generation that only tells its lives apart. */
export const endpoint = address => address.replace(/^S/, '').replace(/[@:]\d{6,}$/, '');
