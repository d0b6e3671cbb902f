import { h, patch } from './dom.js';

const light = document.getElementById('connection');
const banner = document.getElementById('lost');
let lastHeard = null;

function set(state, label) {
  document.body.dataset.connection = state;
  patch(light, label);
  banner.hidden = state !== 'lost';
}

/** Says whether what the page shows is current. */
export const connection = {
  live() {
    lastHeard = new Date();
    set('live', 'Live');
  },

  lost(cause) {
    const age = lastHeard && ` What you see is from ${lastHeard.toLocaleTimeString('en-GB')}.`;
    patch(banner, h('strong', 'Connection lost'), ` – ${cause}.`, age, ' Trying again…');
    set('lost', 'Offline');
  },

  idle: () => set('idle', ''),
};
