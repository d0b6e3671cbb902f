import { h, patch } from '../core/dom.js';
import { counted } from '../core/format.js';
import { remember } from '../core/route.js';
import { empty, legend } from '../parts/blocks.js';
import { batchColumns, withOwner } from '../parts/columns.js';
import { statuses } from '../parts/status.js';
import { lastOffset, offsetIn, pager, table } from '../parts/table.js';

const limit = 25;

const noBatches = () => empty(
  'No batches yet',
  'A batch is a set of formulas that are followed together. Drop several files, or send a whole folder:',
  ['Submit files', '#/submit'],
  `satcluster batch FOLDER --server ${location.origin} --detach`);

export function batchesView(page, { query }) {
  const [summary, key, list] = [h('p.muted'), h('div'), h('section.card', { 'aria-label': 'Batches' })];
  const columns = withOwner(Object.values(batchColumns));

  function turnTo(offset) {
    remember({ offset: offset || null });
    page.follow({ offset, limit }, {
      batches({ items, total }) {
        if (offset >= total && offset > 0) return turnTo(lastOffset(limit, total));

        patch(summary, total > 0 && `${counted(total, 'batch', 'batches')}, the newest first`);
        patch(key, total > 0 && legend(...Object.entries(statuses)));
        patch(list, total === 0
          ? noBatches()
          : [table(columns, items, batch => batch.id), pager(offset, limit, total, turnTo)]);
      },
    });
  }

  page.show('Batches', h('header.title', h('div', h('h1', 'Batches'), summary), key), list);
  turnTo(offsetIn(query));
}
