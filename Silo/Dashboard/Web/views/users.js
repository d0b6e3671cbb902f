import { call } from '../core/api.js';
import { h, patch } from '../core/dom.js';
import { moment, sentence } from '../core/format.js';
import { empty, field, text } from '../parts/blocks.js';
import { confirmThen, inform } from '../parts/dialog.js';
import { table } from '../parts/table.js';

const roles = {
  user: 'User: submits, and looks after their own jobs',
  viewer: 'Viewer: only looks',
  admin: 'Admin: may do everything',
};

function showToken({ name, token }) {
  inform('The new token', h('div.secret',
    h('p', 'Give it to ', text(name), ' now. The cluster keeps only its hash, so it cannot be shown again.'),
    h('code', token)));
}

export function usersView(page) {
  const list = h('section.card', { 'aria-label': 'Users' });

  const add = () => confirmThen({
    title: 'Add a user',
    content: [
      field('Name', h('input', { name: 'name', required: true, autocomplete: 'off' })),
      field('Role', h('select', { name: 'role' },
        Object.entries(roles).map(([value, label]) => h('option', { value }, label)))),
    ],
    verb: 'Add',
  }, async query => {
    showToken(await call('POST', 'users', { query }));
    load();
  });

  const remove = name => confirmThen({
    title: 'Remove this user?',
    content: h('p', 'The token of ', text(name), ' stops working, and their open pages end. Their jobs stay.'),
    verb: 'Remove user',
    isGrave: true,
  }, async () => {
    await call('DELETE', `users/${encodeURIComponent(name)}`);
    load();
  });

  const removeButton = ({ name }) => h('button.quiet.risky', { onclick: () => remove(name) }, 'Remove…');
  const jobsOf = name => `#/jobs?owner=${encodeURIComponent(name)}`;
  const columns = [
    { title: 'Name', kind: 'wide', cell: ({ name }) => h('a.name', { href: jobsOf(name) }, text(name)) },
    { title: 'Role', kind: 'state', cell: user => user.role },
    { title: 'Added', kind: 'number time', cell: user => moment(user.created) },
    { title: '', kind: 'number', cell: removeButton },
  ];

  const load = () => call('GET', 'users').then(
    ({ items }) => patch(list, items.length > 0
      ? table(columns, items, user => user.name)
      : empty('No users yet', 'Each gets a token of their own, owns their jobs, and has a fair share of the workers.')),
    refusal => patch(list, empty('The users cannot be shown', sentence(refusal.message))));

  page.show('Users',
    h('header.title',
      h('div', h('h1', 'Users'), h('p.muted', 'Beside them, ', h('code', 'SATCLUSTER_TOKEN'), ' is an admin’s')),
      h('button.primary', { onclick: add }, 'Add a user…')),
    list);
  load();

  // It shows nothing, but ends the page with its sign-in.
  page.follow({ limit: 1 }, { batches() {} });
}
