import { empty } from '../parts/blocks.js';
import { connection } from './connection.js';
import { sentence } from './format.js';
import { follow } from './stream.js';

/** What a view holds while it is shown: its content, one stream of events, and things to dispose of. */
export function openPage(main) {
  const owned = [];
  let stopFollowing = null;

  const page = {
    name(title) {
      document.title = `${title} · SatCluster`;
    },

    show(title, ...content) {
      page.name(title);
      main.replaceChildren(...content);
    },

    own(thing) {
      owned.push(thing);
      return thing;
    },

    /** Replaces the stream that the page had. */
    follow(query, listeners) {
      stopFollowing?.();
      main.ariaBusy = String(stopFollowing === null);
      const whenThere = ([topic, listener]) => [topic, (...event) => {
        main.ariaBusy = 'false';
        listener(...event);
      }];
      stopFollowing = follow(query, Object.fromEntries(Object.entries(listeners).map(whenThere)), refused);
    },

    close() {
      stopFollowing?.();
      owned.splice(0).forEach(thing => thing.dispose());
      document.querySelector('dialog')?.close();
      main.ariaBusy = 'false';
    },
  };

  function refused(refusal) {
    // The sign-in has taken this page's place.
    if (refusal.status === 401) return;
    page.close();
    connection.idle();
    const title = refusal.status === 404 ? 'Not found' : 'This address means nothing';
    page.show(title, empty(title, sentence(refusal.message), ['Go to the overview', '#/']));
  }

  return page;
}
