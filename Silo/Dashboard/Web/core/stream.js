import { Refusal, send } from './api.js';
import { connection } from './connection.js';

// The silo sends a beat each second. A frozen silo or a pulled cable closes nothing, so silence counts as a loss.
const longestSilence = 10_000;
const retryPause = 2_000;

/** EventSource would hide why a stream was refused, and cannot notice silence. */
async function* eventsOf(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let pending = '';
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    const events = (pending + piece.value).split('\n\n');
    pending = events.pop();
    for (const text of events) {
      const field = name => text.split('\n').find(line => line.startsWith(`${name}: `)).slice(name.length + 2);
      yield [field('event'), JSON.parse(field('data'))];
    }
  }
}

async function readOnce(query, listeners, signal) {
  const silence = new AbortController();
  const startTimer = () => setTimeout(() => silence.abort(), longestSilence);
  let timer = startTimer();
  let rounds = 0;
  try {
    const response = await send('GET', 'events', { query, signal: AbortSignal.any([signal, silence.signal]) });
    for await (const [name, body] of eventsOf(response)) {
      if (signal.aborted) return;
      clearTimeout(timer);
      timer = startTimer();
      try {
        listeners[name]?.(body, rounds === 0);
      } catch (fault) {
        reportError(fault);
      }

      if (name === 'beat') {
        rounds++;
        connection.live();
      }
    }

    // The silo also ends a stream whose sign-in or subject is gone, and says so at the next request.
    if (rounds === 0) throw new Refusal('the stream of events was cut short');
    if (rounds === 1) await new Promise(resolve => setTimeout(resolve, retryPause / 4));
  } finally {
    clearTimeout(timer);
  }
}

async function keepReading(query, listeners, refused, signal) {
  while (!signal.aborted) {
    try {
      await readOnce(query, listeners, signal);
    } catch (failure) {
      if (signal.aborted) return;
      if ([400, 401, 404].includes(failure.status)) return refused(failure);
      connection.lost(failure instanceof Refusal ? failure.message : 'the silo does not answer');
      await new Promise(resolve => setTimeout(resolve, retryPause));
    }
  }
}

/**
 * Has the silo push the topics that the listeners are named for, until the returned function is called. A listener is
 * told whether its event is of a stream's first round. A hidden tab holds no stream, and so costs the silo nothing.
 */
export function follow(query, listeners, refused) {
  const watch = Object.keys(listeners).join(',');
  let reading = null;

  function restart() {
    reading?.abort();
    reading = new AbortController();
    if (!document.hidden) keepReading({ watch, ...query }, listeners, refused, reading.signal);
  }

  document.addEventListener('visibilitychange', restart);
  restart();
  return () => {
    document.removeEventListener('visibilitychange', restart);
    reading.abort();
  };
}
