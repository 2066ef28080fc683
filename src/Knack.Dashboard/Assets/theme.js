// Runs before the first paint. The system's choice holds until the button is pressed, and again once both agree.
{
  const system = matchMedia('(prefers-color-scheme: dark)');
  const root = document.documentElement;
  const systemTheme = () => (system.matches ? 'dark' : 'light');
  const apply = () => { root.dataset.theme = localStorage.getItem('theme') ?? systemTheme(); };

  system.addEventListener('change', apply);
  addEventListener('click', event => {
    if (event.target.id !== 'theme') return;
    const other = root.dataset.theme === 'dark' ? 'light' : 'dark';
    if (other === systemTheme()) localStorage.removeItem('theme');
    else localStorage.setItem('theme', other);
    apply();
  });
  apply();
}
