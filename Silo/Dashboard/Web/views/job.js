import { Chart } from '../charts/chart.js';
import { closedOptions, sharingOptions } from '../charts/search.js';
import { timelineHeight, timelineOptions } from '../charts/timeline.js';
import { h, patch } from '../core/dom.js';
import { card, empty, legend } from '../parts/blocks.js';
import { cubeTree } from '../parts/cube-tree.js';
import { factsOf, figuresOf, headingOf, isUnread, whyNoTree } from '../parts/job-summary.js';
import { phaseTable } from '../parts/phases.js';

const workKinds = [['whole', 'Whole formula'], ['running', 'Cubes'], ['queued', 'Idle']];

/** A card with a chart of the search's samples, or with the reason why there is none. */
function sampleCard(page, title, optionsOf) {
  const chart = page.own(new Chart('low', `${title} over time`));
  const [key, reason] = [h('div'), h('div')];
  return {
    element: card(title, key, chart.element, reason),
    update(samples, excuse, entries = []) {
      chart.element.hidden = Boolean(excuse);
      patch(reason, excuse && empty(...excuse));
      patch(key, !excuse && legend(...entries));
      if (!excuse) chart.draw(() => optionsOf(samples));
    },
  };
}

function searchCards(page) {
  const closed = sampleCard(page, 'Search space closed', closedOptions);
  const sharing = sampleCard(page, 'Sharing per second', sharingOptions);
  const element = h('div.halves', closed.element, sharing.element);
  return {
    element,
    update(samples) {
      element.hidden = samples.length < 2;
      if (element.hidden) return;

      const last = samples.at(-1);
      closed.update(samples, last.closed_share === 0
        && ['No cube is closed', 'A search of the whole formula gives no measure of its progress.']);
      const between = last.literals_between_silos > 0 ? [['running', 'Literals between silos']] : [];
      const excuse = last.shared_clauses + last.literals_between_silos === 0
        && ['Nothing was shared', 'It takes two workers that learn clauses. Lookahead and local search learn none.'];
      sharing.update(samples, excuse, [['shared', 'Clauses taken'], ...between]);
    },
  };
}

export function jobView(page, { id }) {
  const [heading, figures, phases, facts] = [h('header.title'), h('section.card'), h('div'), h('div')];
  const [tree, noTree, search] = [cubeTree(page), h('section.card'), searchCards(page)];
  const timeline = page.own(new Chart('lanes', 'What each worker did over time'));
  const workers = card('Workers', legend(...workKinds), timeline.element);
  const rest = h('div.halves.uneven',
    card('Phases, and what each removed', null, phases), card('Details', null, facts));

  page.show('Job', heading, figures, tree.element, noTree, workers, search.element, rest);
  page.follow({ job: id }, {
    detail(account) {
      page.name(account.job.file);
      patch(heading, headingOf(account.job));
      patch(figures, figuresOf(account));
      rest.hidden = isUnread(account.job);
      patch(facts, factsOf(account.job));
      patch(phases, account.phases.length > 0
        ? phaseTable(account.phases)
        : empty('No phase has begun', 'A job is loaded, classified, simplified and then searched.'));

      const isSplit = account.tree.length > 1;
      [tree.element.hidden, noTree.hidden] = [!isSplit, isSplit || account.job.status === 'error'];
      if (isSplit) tree.update(account.tree);
      else patch(noTree, empty(...whyNoTree(account.job)));

      workers.hidden = account.workers.length === 0;
      timeline.element.style.height = `${timelineHeight(account.workers)}px`;
      timeline.draw(() => timelineOptions(account.workers));
      search.update(account.samples);
    },
  });
}
