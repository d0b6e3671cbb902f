const root = document.documentElement;

/** The value of a colour of theme.css, for what is drawn on a canvas. */
export const colour = name => getComputedStyle(root).getPropertyValue(`--${name}`).trim();

export function installTheme(button) {
  const other = () => (root.dataset.theme === 'dark' ? 'light' : 'dark');
  const system = matchMedia('(prefers-color-scheme: dark)');
  const ofSystem = () => (system.matches ? 'dark' : 'light');

  function apply(theme) {
    root.dataset.theme = theme;
    button.textContent = other() === 'dark' ? 'Dark theme' : 'Light theme';
    dispatchEvent(new Event('themechange'));
  }

  system.onchange = () => apply(ofSystem());
  button.onclick = () => {
    apply(other());
    try {
      // Whoever comes back to the system's theme follows it again.
      if (root.dataset.theme === ofSystem()) localStorage.removeItem('theme');
      else localStorage.setItem('theme', root.dataset.theme);
    } catch {
      // The browser blocks storage, so the choice lasts until the page is reloaded.
    }
  };
  apply(root.dataset.theme);
}
