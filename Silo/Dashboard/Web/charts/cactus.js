import { count, counted, duration } from '../core/format.js';
import { axis, line, tooltip } from './chart.js';

// A logarithmic axis has no place for zero.
const leastSeconds = 1e-5;

export function cactusOptions(steps, isLogarithmic) {
  const points = steps.map(({ solved, seconds }) => [solved, Math.max(seconds, leastSeconds)]);
  return {
    grid: { left: 62, right: 18, top: 10, bottom: 38, outerBoundsMode: 'none' },
    xAxis: axis(count, { min: 0, minInterval: 1, name: 'Jobs solved', nameLocation: 'middle', nameGap: 24 }),
    yAxis: axis(duration, { hasLines: true, type: isLogarithmic ? 'log' : 'value', splitNumber: 4 }),
    tooltip: tooltip('axis', ([{ value: [solved, seconds] }]) =>
      [`${counted(solved, 'job')} solved`, ['Each within', duration(seconds)]]),
    series: [line('Solved', 'accent', points, {
      showSymbol: points.length <= 60,
      symbol: 'circle',
      symbolSize: 5,
      lineStyle: { width: 2 },
      areaStyle: { opacity: 0.1, origin: 'start' },
    })],
  };
}
