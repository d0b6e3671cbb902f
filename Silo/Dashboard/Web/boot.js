// Runs before the first paint, so that a dark page never flashes white.
{
  let chosen = null;
  try {
    chosen = localStorage.getItem('theme');
  } catch {
    // The browser blocks storage, so the system's theme holds.
  }

  const prefersDark = matchMedia('(prefers-color-scheme: dark)').matches;
  document.documentElement.dataset.theme = chosen ?? (prefersDark ? 'dark' : 'light');

  // ECharts empties elements through innerHTML. Nothing else may be written that way.
  window.trustedTypes?.createPolicy('default', { createHTML: text => (text === '' ? text : null) });
}
