const item = 'draft';

/** What the submit form held when this tab last left the page. */
export function takeDraft() {
  try {
    const draft = JSON.parse(sessionStorage.getItem(item));
    sessionStorage.removeItem(item);
    return draft;
  } catch {
    return null;
  }
}

/** Keeps the form over a reload. What no storage holds, such as files, has the browser ask before it leaves. */
export function keepDraft(draftOf, hasMore) {
  function save() {
    const draft = draftOf();
    try {
      sessionStorage.setItem(item, JSON.stringify(draft));
      return true;
    } catch {
      // The browser blocks storage, or the text is too long for it.
      return !draft.text;
    }
  }

  addEventListener('pagehide', save);
  addEventListener('beforeunload', event => {
    if (!save() || hasMore()) event.preventDefault();
  });
}
