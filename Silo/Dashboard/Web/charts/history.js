import { moment, rough } from '../core/format.js';
import { axis, line, tooltip } from './chart.js';

const minutes = new Intl.DateTimeFormat('en-GB', { timeStyle: 'short' });
const shortest = 60_000;
const mostPoints = 90;

/** Means over stretches of the clock, so that a long history is a line and not a blur. It breaks where no silo ran. */
function pointsOf(samples, field) {
  if (samples.length === 0) return [];

  const step = 1000 * Math.max(1, Math.round(samples[0].seconds)) * Math.ceil(samples.length / mostPoints);
  const groups = [...Map.groupBy(samples, sample => Math.floor(sample.at / step)).values()];
  return groups.flatMap((group, index) => {
    const point = [group.at(-1).at, group.reduce((sum, sample) => sum + sample[field], 0) / group.length];
    const isApart = index > 0 && group[0].at - groups[index - 1].at(-1).at > 2500 * Math.max(2, group[0].seconds);
    return isApart ? [[group[0].at - 1, null], point] : [point];
  });
}

/** The cluster's samples over time. A trace is a field of theirs, its name, its colour and perhaps its style. */
export function historyOptions(samples, traces, { isWhole = false } = {}) {
  const end = samples.at(-1)?.at ?? Date.now();
  const start = Math.min(samples[0]?.at ?? end, end - shortest);
  const label = end - start < 4 * shortest ? moment : time => minutes.format(time);
  return {
    grid: { left: 38, right: 24, top: 8, bottom: 20, outerBoundsMode: 'none' },
    xAxis: axis(label, { type: 'time', min: start, max: end, splitNumber: 3 }),
    yAxis: axis(rough, { hasLines: true, splitNumber: 2, minInterval: isWhole ? 1 : 0 }),
    tooltip: tooltip('axis', points => [
      moment(points[0].value[0]),
      ...points.map(({ seriesName, value }) => [seriesName, rough(value[1] ?? 0)]),
    ]),
    series: traces.map(([field, name, hue, style]) => line(name, hue, pointsOf(samples, field), style)),
  };
}
