import { count, duration, endpoint, percent } from '../core/format.js';
import { colour } from '../core/theme.js';
import { axis, tooltip } from './chart.js';
import { clockAxis } from './search.js';

const margins = { top: 2, bottom: 24 };

export const timelineHeight = lanes => margins.top + margins.bottom + lanes.length * (lanes.length > 12 ? 16 : 30);

function sharesOf({ start, end, whole_seconds, cube_seconds }) {
  const length = Math.max(end - start, whole_seconds + cube_seconds, 1e-9);
  const [whole, cubes] = [whole_seconds / length, cube_seconds / length];
  return { whole, cubes, idle: Math.max(0, 1 - whole - cubes) };
}

/** A lane for each worker. A stretch that held several kinds of work is split from top to bottom. */
export function timelineOptions(lanes) {
  const pieces = lanes.flatMap((lane, row) => lane.stretches.map(stretch => ({ lane, row, stretch })));
  const fills = { whole: colour('whole'), cubes: colour('accent'), idle: colour('track') };
  const hasManySilos = new Set(lanes.map(lane => lane.silo)).size > 1;

  function renderItem({ dataIndex }, plot) {
    const { row, stretch } = pieces[dataIndex];
    const [left, middle] = plot.coord([stretch.start, row]).map(Math.round);
    const width = Math.max(1, Math.round(plot.coord([stretch.end, row])[0]) - left);
    const full = Math.round(0.35 * plot.size([0, 1])[1]) * 2;
    let bottom = middle - full / 2;
    const children = Object.entries(sharesOf(stretch)).map(([kind, share]) => {
      const y = Math.round(bottom);
      bottom += share * full;
      const shape = { x: left, y, width, height: Math.round(bottom) - y };
      return { type: 'rect', shape, style: { fill: fills[kind] }, emphasisDisabled: true };
    });
    return { type: 'group', children };
  }

  function describe({ dataIndex }) {
    const { lane, stretch } = pieces[dataIndex];
    const { whole, cubes, idle } = sharesOf(stretch);
    return [
      `Worker ${lane.number} on ${endpoint(lane.silo)}`,
      ['Time', `${duration(stretch.start)} to ${duration(stretch.end)}`],
      ['Whole formula', percent(whole)],
      ['Cubes', `${percent(cubes)}, ${count(stretch.cubes)} closed`],
      ['Idle', percent(idle)],
    ];
  }

  const names = lanes.map(lane => `Worker ${lane.number}${hasManySilos ? ` · ${endpoint(lane.silo)}` : ''}`);
  return {
    grid: { left: 4, right: 28, ...margins },
    xAxis: clockAxis(Math.max(1e-3, ...pieces.map(piece => piece.stretch.end)), { hasLines: true }),
    yAxis: axis(name => name, { type: 'category', inverse: true, data: names }),
    tooltip: tooltip('item', describe),
    series: [{
      type: 'custom',
      renderItem,
      progressive: 0,
      encode: { x: [0, 1], y: 2 },
      data: pieces.map(({ row, stretch }) => [stretch.start, stretch.end, row]),
    }],
  };
}
