import { call } from './core/api.js';
import { connection } from './core/connection.js';
import { h, patch } from './core/dom.js';
import { installKeys } from './core/keys.js';
import { openPage } from './core/page.js';
import { currentRoute } from './core/route.js';
import { installTheme } from './core/theme.js';
import { visitor } from './core/visitor.js';
import { empty } from './parts/blocks.js';
import { batchView } from './views/batch.js';
import { batchesView } from './views/batches.js';
import { jobView } from './views/job.js';
import { jobsView } from './views/jobs.js';
import { overviewView } from './views/overview.js';
import { signInView } from './views/sign-in.js';
import { submitView } from './views/submit.js';
import { usersView } from './views/users.js';

const views = { '': overviewView, batches: batchesView, jobs: jobsView, submit: submitView, users: usersView };
const viewsOfOne = { batches: batchView, jobs: jobView };
const main = document.querySelector('main');
const signOut = document.getElementById('sign-out');
const whoami = document.getElementById('visitor');
const retryPause = 2_000;
let page = null;

function lostView(lost) {
  lost.show('Not found', empty('There is no such page', 'Check the address.', ['Go to the overview', '#/']));
}

function show(view) {
  page?.close();
  page = openPage(main);
  view(page, currentRoute());
}

function navigate() {
  const { section, id } = currentRoute();
  for (const link of document.querySelectorAll('nav a')) {
    link.ariaCurrent = link.hash === `#/${section}` ? 'page' : null;
  }

  const choices = id ? viewsOfOne : views;
  show(Object.hasOwn(choices, section) ? choices[section] : lostView);
}

function askForToken() {
  if (main.querySelector('.sign-in')) return;

  signOut.hidden = true;
  patch(whoami);
  show(signingIn => signInView(signingIn, start));
}

async function start() {
  try {
    const session = await call('GET', 'session');
    visitor.become(session);
    signOut.hidden = !session.guarded;
    patch(whoami, session.guarded && [h('bdi', session.user), session.user !== session.role && ` · ${session.role}`]);
    document.querySelector('nav [data-key=s]').hidden = !visitor.maySubmit;
    document.querySelector('nav [data-key=u]').hidden = !(visitor.isAdmin && session.guarded);
    document.querySelector('.local').hidden = session.local_batch === null;
    document.querySelector('.brand').title = `Version ${session.version}`;
  } catch (failure) {
    if (failure.status === 401) return askForToken();

    connection.lost(failure.message);
    return setTimeout(start, retryPause);
  }

  navigate();
}

addEventListener('signedout', askForToken);
addEventListener('hashchange', () => {
  navigate();
  scrollTo(0, 0);
  if (document.activeElement === document.body || !main.contains(document.activeElement)) {
    main.focus({ preventScroll: true });
  }
});

// A file that misses the drop zone must not replace the page.
for (const type of ['dragover', 'drop']) {
  addEventListener(type, event => {
    if (event.dataTransfer.types.includes('Files')) event.preventDefault();
  });
}

document.getElementById('skip').onclick = () => main.focus();
signOut.onclick = () => call('DELETE', 'session').then(askForToken, failure => {
  if (failure.status === 401) askForToken();
  else connection.lost(`You are still signed in: ${failure.message}`);
});
installTheme(document.getElementById('theme'));
installKeys(document.getElementById('keys'));
start();
