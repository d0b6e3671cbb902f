import { count, percent, rough } from '../core/format.js';
import { colour } from '../core/theme.js';
import { tooltip } from './chart.js';

const mostRows = 14;
const leastRows = 5;

// Stronger than this, some hues leave too little contrast for a label in any colour.
const [faintest, strongest] = [0.16, 0.56];

export const cubeStates = { closed: 'Closed', working: 'Being solved', waiting: 'Waiting', satisfied: 'Has the model' };

export const literalOf = node => (node.literal < 0 ? `−${-node.literal}` : `${node.literal}`);

/** Links the silo's list of nodes. A node's path names it from one update to the next; its index does not. */
export function linked(tree) {
  const nodes = tree.map(node => ({ ...node, children: [], path: [] }));
  for (const node of nodes) {
    node.parent = nodes[node.parent] ?? null;
    node.parent?.children.push(node);
    if (node.parent) node.path = [...node.parent.path, literalOf(node)];
  }

  return nodes;
}

export function describeCube(node) {
  return [
    node.parent ? `Cube ${node.path.length > 12 ? '… ' : ''}${node.path.slice(-12).join(' ')}` : 'The whole formula',
    ['State', cubeStates[node.state]],
    ['Part of the search', percent(node.share)],
    ['Closed', `${percent(node.closed_share)}, in ${count(node.cubes)} cubes`],
    ['Cost', `${rough(node.ticks)} ticks`],
  ];
}

/** Each cube is as wide as its part of the search, and lies below its parent. */
function layOut(node, left = 0, width = 1, row = 0) {
  const boxes = [{ node, left, width, row }];
  const total = node.children.reduce((sum, child) => sum + child.share, 0);
  for (const child of row + 1 < mostRows ? node.children : []) {
    const part = width * (total > 0 ? child.share / total : 0.5);
    boxes.push(...layOut(child, left, part, row + 1));
    left += part;
  }

  return boxes;
}

/** From 0 to 1 by the ticks that a cube took for its size, since by ticks alone the top would always be darkest. */
function costScale(boxes) {
  const densityOf = node => Math.log(node.ticks / (node.share * (node.closed_share || 1)));
  const sorted = boxes.map(box => densityOf(box.node)).filter(Number.isFinite).sort((a, b) => a - b);
  const [low, high] = [0.05, 0.95].map(rank => sorted[Math.floor(rank * sorted.length)]);
  return node => {
    if (!Number.isFinite(densityOf(node))) return 0;
    return high > low ? Math.min(1, Math.max(0, (densityOf(node) - low) / (high - low))) : 0.5;
  };
}

/** Returns the options, and the nodes in the order of the chart's items. */
export function icicle(top, selected) {
  const boxes = layOut(top);
  const rows = Math.max(leastRows, ...boxes.map(box => box.row + 1));
  const costOf = costScale(boxes);

  function options() {
    const [paper, ink, onCube, onSatisfied] = ['card', 'text', 'on-cube', 'on-satisfied'].map(colour);
    const { fontFamily } = getComputedStyle(document.body);
    const hues = Object.fromEntries(Object.keys(cubeStates).map(state => [state, colour(state)]));

    function renderItem({ dataIndex }, plot) {
      const { node, left, width, row } = boxes[dataIndex];
      const [across, step] = [plot.getWidth(), Math.floor(plot.getHeight() / rows)];
      const x = Math.round(left * across);
      const room = Math.round((left + width) * across) - x;
      const shape = { x, y: row * step + 1, width: room > 2 ? room - 1 : room, height: step - 2, r: room > 8 ? 2 : 0 };
      const hasModel = node.state === 'satisfied';
      const strength = hasModel ? 1 : faintest + (strongest - faintest) * costOf(node);
      const label = node.parent ? literalOf(node) : 'Whole formula';
      const text = room > 7 * label.length + 8 ? label : '';
      const fill = echarts.color.lerp(strength, [paper, hues[node.state]]);
      const pen = hasModel ? onSatisfied : onCube;
      const box = {
        type: 'rect',
        shape,
        style: { fill, stroke: ink, lineWidth: node === selected ? 2 : 0 },
        emphasis: { style: { fill, lineWidth: 1 } },
        textConfig: { position: 'inside' },
        textContent: { style: { text, fill: pen, fontSize: 11, fontFamily } },
      };

      // Along its foot, an open cube shows how much of it is closed.
      const done = node.state === 'closed' ? 0 : shape.width * node.closed_share;
      const foot = { x, y: shape.y + shape.height - 3, width: done, height: 3 };
      const bar = { type: 'rect', shape: foot, style: { fill: hues.closed }, silent: true };
      return { type: 'group', children: [box, bar] };
    }

    return {
      tooltip: tooltip('item', ({ dataIndex }) => describeCube(boxes[dataIndex].node)),
      series: [{ type: 'custom', coordinateSystem: 'none', renderItem, data: boxes.map(box => box.row) }],
    };
  }

  return { options, nodes: boxes.map(box => box.node) };
}
