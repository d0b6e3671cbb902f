import { Chart } from '../charts/chart.js';
import { historyOptions } from '../charts/history.js';
import { h, patch } from '../core/dom.js';
import { count, counted, rough } from '../core/format.js';
import { remember } from '../core/route.js';
import { card, empty, switcher } from '../parts/blocks.js';
import { batchColumns, jobColumns } from '../parts/columns.js';
import { siloTable } from '../parts/silos.js';
import { table } from '../parts/table.js';

const spans = [[600, '10 min'], [7200, '2 hours'], [86_400, '1 day']];
const listed = 5;
const recentSamples = 3;
const ceiling = { lineStyle: { width: 1, type: 'dashed' }, areaStyle: { opacity: 0 } };

const sum = (items, valueOf) => items.reduce((total, item) => total + valueOf(item), 0);

/** Over a long span the samples are far apart, so the present rate is then the sum of the silos' own. */
function rate(title, field, hue) {
  const figure = ({ silos }, samples) => {
    const recent = samples.slice(-recentSamples).filter(sample => sample.seconds < 5);
    const now = recent.length > 0
      ? sum(recent, sample => sample[field]) / recent.length
      : sum(silos, silo => silo.load?.[field] ?? 0);
    return [rough(now), 'per second'];
  };
  return { title, figure, traces: [[field, `${title} per second`, hue]] };
}

const panels = [
  rate('Jobs', 'jobs_per_second', 'accent'),
  rate('Cubes', 'cubes_per_second', 'closed'),
  rate('Conflicts', 'conflicts_per_second', 'whole'),
  rate('Shared clauses', 'shared_clauses_per_second', 'shared'),
  {
    title: 'Queue',
    isWhole: true,
    figure: ({ jobs }) => [count(jobs.queued), `waiting, ${count(jobs.running)} running`],
    traces: [['queued', 'Waiting', 'muted']],
  },
  {
    title: 'Workers',
    isWhole: true,
    figure: ({ silos }) =>
      [count(sum(silos, silo => silo.busy_workers)), `of ${count(sum(silos, silo => silo.workers))} busy`],
    traces: [['busy_workers', 'Busy', 'accent'], ['workers', 'All', 'muted', ceiling]],
  },
];

function panelOf(page, { title, figure, traces, isWhole }) {
  const chart = page.own(new Chart('small', `${title} over time`));
  const now = h('p.figure');
  return {
    element: h('section.card.panel', h('h2', title), now, chart.element),
    update(activity, samples) {
      const [value, unit] = figure(activity, samples);
      patch(now, h('strong', value), ' ', h('span', unit));
      chart.draw(() => historyOptions(samples, traces, { isWhole }));
    },
  };
}

function runningList({ items, total }) {
  const { name, outcome, workers, seconds } = jobColumns;
  const longestFirst = items.toSorted((a, b) => b.seconds - a.seconds);
  return total > 0
    ? table([name, { ...outcome, title: 'Progress' }, workers, seconds], longestFirst, job => job.id)
    : empty('Nothing is running', 'Jobs appear here while they have workers.', ['Submit a formula', '#/submit']);
}

function batchList({ items }) {
  const { name, progress, left } = batchColumns;
  return items.length > 0
    ? table([name, progress, left], items, batch => batch.id)
    : empty('No batches yet', 'Several files that are submitted together make a batch.');
}

export function overviewView(page, { query }) {
  const tiles = panels.map(panel => panelOf(page, panel));
  const [summary, spanChoice, silos, running, batches] = [h('p.muted'), h('div'), h('div'), h('div'), h('div')];
  let samples = [];

  function watch(span) {
    remember({ span: span === spans[0][0] ? null : span });
    patch(spanChoice, switcher('History', spans, span, watch));
    page.follow({ span, status: 'running', sort: '-seconds', limit: listed }, {
      activity(activity, isFirst) {
        const added = activity.history.map(sample => ({ ...sample, at: Date.parse(sample.time) }));
        const all = isFirst ? added : [...samples, ...added];
        samples = all.filter(sample => sample.at >= all.at(-1).at - 1000 * span);
        tiles.forEach(tile => tile.update(activity, samples));
        patch(summary, `${counted(activity.silos.length, 'silo')} · ${counted(activity.jobs.total, 'job')}`);
        patch(silos, siloTable(activity.silos));
      },
      jobs: found => patch(running, runningList(found)),
      batches: found => patch(batches, batchList(found)),
    });
  }

  page.show('Overview',
    h('header.title', h('div', h('h1', 'Overview'), summary), spanChoice),
    h('div.panels', tiles.map(tile => tile.element)),
    card('Silos', null, silos),
    h('div.halves',
      card('Running longest', h('a', { href: '#/jobs?status=running' }, 'All running'), running),
      card('Latest batches', h('a', { href: '#/batches' }, 'All batches'), batches)));
  watch(spans.find(([span]) => span === Number(query.span))?.[0] ?? spans[0][0]);
}
