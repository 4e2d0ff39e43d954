import { element } from './element.js';

export const views = ['overview', 'compare', 'reference'] as const;

/** What stays while the views change. */
export interface Frame {
  readonly main: HTMLElement;
  readonly credentials: HTMLButtonElement;
  markView(view: string): void;
}

export function drawFrame(icon: string): Frame {
  const main = element('main', { class: 'view', tabindex: '-1' });
  const skip = element('button', { class: 'control skip' }, 'Skip to content');
  skip.addEventListener('click', () => main.focus());
  const links = views.map((view) => element('a', { href: `#${view}` }, view.charAt(0).toUpperCase() + view.slice(1)));
  const credentials = element('button', { class: 'control', hidden: '' }, 'Credentials');
  const logo = element('img', { src: icon, alt: '', width: '26', height: '26' });
  const bar = element(
    'div',
    {},
    element('a', { class: 'brand', href: '#overview' }, logo, element('span', {}, document.title)),
    element('nav', { 'aria-label': 'Views' }, links),
    element('div', { class: 'row' }, credentials, themeSwitch()),
  );
  document.body.append(skip, element('header', { class: 'bar' }, bar), main);
  return {
    main,
    credentials,
    markView: (view) => links.forEach((link, at) => (link.ariaCurrent = views[at] === view ? 'page' : null)),
  };
}

/** The theme follows the system's until the reader switches it. */
function themeSwitch(): HTMLElement {
  const { classList } = document.documentElement;
  const system = matchMedia('(prefers-color-scheme: dark)');
  const button = element('button', { class: 'control', 'aria-label': 'Dark theme', title: 'Switch the theme' }, '◐');
  const set = (isDark: boolean): void => void (button.ariaPressed = String(classList.toggle('dark-mode', isDark)));
  set(system.matches);
  system.addEventListener('change', () => set(system.matches));
  button.addEventListener('click', () => set(!classList.contains('dark-mode')));
  return button;
}
