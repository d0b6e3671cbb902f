import { cactusOptions } from '../charts/cactus.js';
import { Chart } from '../charts/chart.js';
import { h, patch } from '../core/dom.js';
import { count, counted, duration, moment, none, rough } from '../core/format.js';
import { visitor } from '../core/visitor.js';
import { batchActions } from '../parts/actions.js';
import { card, empty, stat, switcher, text } from '../parts/blocks.js';
import { timeLeftOf } from '../parts/columns.js';
import { jobTable } from '../parts/job-table.js';
import { rerunOffer } from '../parts/rerun.js';
import { batchBadge, countEnded, openIn, progressBar, shareEnded, statuses } from '../parts/status.js';

function linksOf({ rerun_of: origin, reruns }) {
  const to = (id, label) => h('a', { href: `#/batches/${id}` }, label);
  return [
    origin && [' · rerun of ', to(origin, 'an earlier batch')],
    reruns.map((id, index) =>
      [index === 0 ? ' · ' : ', ', to(id, reruns.length > 1 ? `rerun ${index + 1}` : 'its rerun')]),
  ];
}

function headingOf(batch, rerunButton) {
  return [
    h('div',
      h('div.headline', h('h1', text(batch.name)), batchBadge(batch)),
      h('p.muted', batch.local ? 'Local run' : 'Batch', visitor.hasCompany && [' of ', text(batch.owner)],
        ` · created ${moment(batch.created)}`,
        batch.priority !== null && ` · priority ${batch.priority}`, linksOf(batch), ' · ', h('code', batch.id))),
    h('div.actions', visitor.owns(batch) && [rerunButton, batchActions(batch)]),
  ];
}

function localNote({ unread, reused }) {
  return h('p.caption',
    unread > 0 && `${counted(unread, 'queued file')} will join the table when read. `,
    reused > 0 && `${counted(reused, 'answer')} came from an earlier run: counted here, but not in the table.`);
}

function unknownBecause({ arriving, expected, jobs }) {
  if (arriving && expected === null) return 'once all has arrived';
  return jobs.paused > 0 && jobs.paused === openIn(jobs) ? 'while it is paused' : 'once a job has ended';
}

function progressOf(batch) {
  const { jobs, jobs_per_second: pace } = batch;
  const isOver = openIn(jobs) === 0 && !batch.arriving;
  const [unit, seconds] = pace >= 1 ? ['second', 1] : pace >= 1 / 60 ? ['minute', 60] : ['hour', 3600];
  const basis = batch.seconds_left === null ? unknownBecause(batch) : 'at the present rate';
  return [
    h('dl.stats',
      stat('Ended', shareEnded(batch), countEnded(batch)),
      stat('Time left', timeLeftOf(batch), isOver ? 'nothing is left' : basis),
      stat('Rate', pace > 0 ? rough(pace * seconds) : none, pace > 0 ? `jobs per ${unit}` : null),
      stat('Elapsed', duration(batch.seconds), null)),
    progressBar(batch),
    h('dl.tally', Object.entries(statuses).map(([status, label]) =>
      h(jobs[status] > 0 ? 'div' : 'div.muted', h('dt', h(`i.${status}`), label), h('dd', count(jobs[status]))))),
    batch.arriving && h('p.caption', `Its files are still arriving: ${count(jobs.total)} so far.`),
    batch.local && localNote(batch.local),
  ];
}

function cactusCard(page) {
  const chart = page.own(new Chart('medium', 'Cactus plot: the jobs solved within each time'));
  const nothing = empty('Nothing is solved yet', 'Each answer adds a point: so many jobs, each within so much time.');
  const scale = h('div');
  let [steps, isLogarithmic] = [[], true];

  function draw() {
    [chart.element.hidden, scale.hidden, nothing.hidden] = [steps.length === 0, steps.length === 0, steps.length > 0];
    patch(scale, switcher('Scale of time', [[true, 'Log'], [false, 'Linear']], isLogarithmic, chosen => {
      isLogarithmic = chosen;
      draw();
    }));
    chart.draw(() => cactusOptions(steps, isLogarithmic));
  }

  return {
    element: card('Cactus plot', scale, chart.element, nothing),
    update({ items }) {
      steps = items;
      draw();
    },
  };
}

export function batchView(page, { id, query }) {
  const [heading, progress, cactus] = [h('header.title'), h('div.standing'), cactusCard(page)];
  const offer = rerunOffer(drawHeading);
  let batch = null;

  function drawHeading() {
    patch(heading, headingOf(batch, offer(batch)));
  }

  const listeners = {
    progress(latest) {
      batch = latest;
      page.name(`${shareEnded(batch)} ${batch.name}`);
      drawHeading();
      patch(progress, progressOf(batch));
      jobs.update(batch);
    },
    cactus: cactus.update,
  };
  const whenEmpty = () => (batch?.local?.reused > 0
    ? empty('Nothing had to be solved', 'The answers so far came from an earlier run. The output file has their rows.')
    : empty('This batch has no jobs', 'They appear here as they are added to it.'));
  const jobs = jobTable(page, query, { batch: id, usualSort: 'submitted', whenEmpty, listeners });
  page.show('Batch', heading, h('div.halves', card('Progress', null, progress), cactus.element), jobs.element);
}
