import { call } from '../core/api.js';
import { connection } from '../core/connection.js';
import { h, patch } from '../core/dom.js';
import { sentence } from '../core/format.js';
import { field, notice } from '../parts/blocks.js';

/** The token is sent once and kept nowhere. What stays is a cookie that scripts cannot read. */
export function signInView(page, signedIn) {
  const token = h('input', { type: 'password', required: true, autocomplete: 'current-password', pattern: '[ -~]+' });
  const trouble = h('div', { role: 'alert' });

  async function onsubmit(event) {
    event.preventDefault();
    try {
      await call('POST', 'session', { headers: { Authorization: `Bearer ${token.value}` } });
      await call('GET', 'session').catch(() => {
        throw new Error('the token is right, but the browser did not keep the cookie');
      });
      signedIn();
    } catch (refusal) {
      patch(trouble, notice('error', sentence(refusal.message)));
      token.select();
    }
  }

  connection.idle();
  page.show('Sign in', h('form.card.sign-in', { onsubmit },
    h('h1', 'Sign in'),
    h('p.muted', 'Use the token that an admin gave you, or the value of ', h('code', 'SATCLUSTER_TOKEN'),
      ' on the silos.'),
    field('Token', token),
    trouble,
    h('button.primary', 'Sign in')));
  token.focus();
}
