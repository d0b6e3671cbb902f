import { duration, percent, rough } from '../core/format.js';
import { axis, line, tooltip } from './chart.js';

const mostRates = 30;
const roundSeconds = [0.01, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21_600];

/** The job's clock, with marks at round times. */
export function clockAxis(end, rest = {}) {
  const interval = roundSeconds.find(step => step >= end / 6) ?? 86_400 * Math.ceil(end / 6 / 86_400);
  const clock = axis(duration, { min: 0, max: end, interval, ...rest });
  return { ...clock, axisLabel: { ...clock.axisLabel, showMaxLabel: false } };
}

function overTime(samples, format, series, scale = {}) {
  return {
    grid: { left: 52, right: 28, top: 10, bottom: 22, outerBoundsMode: 'none' },
    xAxis: clockAxis(samples.at(-1).time),
    yAxis: axis(format, { hasLines: true, splitNumber: 3, ...scale }),
    tooltip: tooltip('axis', points => [
      `After ${duration(points[0].value[0])}`,
      ...points.map(({ seriesName, value }) => [seriesName, format(value[1])]),
    ]),
    series,
  };
}

/** Clauses travel in rounds, so a rate between close samples would be all spikes. */
function ratesOf(samples, total) {
  const stride = Math.ceil(samples.length / mostRates);
  const kept = samples.filter((_, index) => index % stride === 0);
  return kept.slice(1).flatMap((sample, index) => {
    const seconds = sample.time - kept[index].time;
    return seconds > 0 ? [[sample.time, Math.max(0, sample[total] - kept[index][total]) / seconds]] : [];
  });
}

export function closedOptions(samples) {
  const format = share => (share < 0.01 ? `${Number((100 * share).toPrecision(2))}%` : percent(share));
  const series = [line('Closed', 'closed', samples.map(at => [at.time, at.closed_share]))];
  const isFar = samples.at(-1).closed_share > 0.5;
  return overTime(samples, format, series, { max: isFar ? 1 : null, interval: isFar ? 0.25 : null });
}

export function sharingOptions(samples) {
  const series = [line('Clauses taken per second', 'shared', ratesOf(samples, 'shared_clauses'))];
  if (samples.at(-1).literals_between_silos > 0) {
    const rates = ratesOf(samples, 'literals_between_silos');
    series.push(line('Literals between silos per second', 'accent', rates, { areaStyle: { opacity: 0 } }));
  }

  return overTime(samples, rough, series);
}
