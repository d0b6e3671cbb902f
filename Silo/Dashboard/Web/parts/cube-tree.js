import { Chart } from '../charts/chart.js';
import { cubeStates, describeCube, icicle, linked } from '../charts/icicle.js';
import { h, patch } from '../core/dom.js';
import { card, legend } from './blocks.js';

const usage = 'Width is the part of the search. Click a cube to zoom in, and the top one to zoom out.';

const moves = {
  ArrowUp: node => node.parent,
  ArrowDown: node => node.children[0],
  ArrowLeft: node => node.parent?.children[0],
  ArrowRight: node => node.parent?.children[1],
};

/** The card with a job's cube tree, to zoom by mouse and to walk by keyboard. */
export function cubeTree(page) {
  const chart = page.own(new Chart('tall', 'The cube tree. Arrow keys walk it, and Enter zooms.'));
  const [key, caption] = [h('div'), h('p.caption')];
  let [nodes, shown, topPath, selectedPath] = [[], [], '', null];
  const pathOf = node => node.path.join(' ');
  const find = path => nodes.find(node => pathOf(node) === path);

  function draw() {
    const selected = find(selectedPath);
    const drawing = icicle(find(topPath) ?? nodes[0], selected);
    shown = drawing.nodes;
    chart.draw(drawing.options);
    const [heading, ...facts] = selected ? describeCube(selected) : [];
    patch(caption, selected ? [h('strong', heading), facts.map(fact => ` · ${fact.join(': ')}`)] : usage);
  }

  function zoom(node) {
    topPath = pathOf(node === shown[0] ? node.parent ?? node : node);
    draw();
  }

  chart.onpick = index => zoom(shown[index]);
  Object.assign(chart.element, { tabIndex: 0, role: 'application' });
  chart.element.onkeydown = event => {
    const selected = find(selectedPath) ?? shown[0];
    if (event.key !== 'Enter' && !Object.hasOwn(moves, event.key)) return;

    event.preventDefault();
    caption.ariaLive = 'polite';
    if (event.key === 'Enter') return zoom(selected);

    const next = moves[event.key](selected) ?? selected;
    selectedPath = pathOf(next);
    if (!shown.includes(next)) topPath = pathOf(next.parent ?? next);
    draw();
  };
  chart.element.onblur = () => {
    [selectedPath, caption.ariaLive] = [null, 'off'];
    draw();
  };

  return {
    element: card('Cube tree', key, chart.element, caption),

    update(tree) {
      nodes = linked(tree);
      const present = Object.entries(cubeStates).filter(([state]) => tree.some(node => node.state === state));
      patch(key, legend(...present, ['ramp', 'Stronger is costlier']));
      draw();
    },
  };
}
