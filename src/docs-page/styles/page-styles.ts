/** The page's own styles. Dark is a class, as it is for Swagger UI. */
export const pageStyles = String.raw`
:root {
  color-scheme: light;
  --ground: #f7f8fa; --card: #fff; --tint: #eff2f5; --line: #dde2e8;
  --ink: #16202a; --faint: #566270; --accent: #0b6e87; --on-accent: #fff;
  --good: #17703f; --good-ground: #e2f5e9; --warn: #855400; --warn-ground: #fdf1d6;
  --bad: #b02a30; --bad-ground: #fde8e8; --info: #1c5aa8; --info-ground: #e4eefc;
  --sans: system-ui, -apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif;
  --mono: ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
:root.dark-mode {
  color-scheme: dark;
  --ground: #0f1419; --card: #171e25; --tint: #212a33; --line: #2e3943;
  --ink: #e6ebf0; --faint: #9ba8b5; --accent: #5cc4de; --on-accent: #06222a;
  --good: #6fd69b; --good-ground: #14301f; --warn: #ecc065; --warn-ground: #362a10;
  --bad: #ff9a9a; --bad-ground: #3c1b1e; --info: #8dbcfa; --info-ground: #162a45;
}
*, ::before, ::after { box-sizing: border-box; }
html { scroll-padding-top: 5rem; }
:root:root, body { background: var(--ground); }
body { margin: 0; color: var(--ink); font: 16px/1.55 var(--sans); }
a { color: var(--accent); text-underline-offset: 3px; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
main:focus-visible { outline: none; }
:where(h1, h2, h3, p, ul, ol) { margin: 0; }
:where(h1) { font-size: 2rem; line-height: 1.2; letter-spacing: -0.02em; overflow-wrap: anywhere; }
:where(h2) { font-size: 1.25rem; letter-spacing: -0.01em; }
:where(h3) { font-size: 1rem; }
.name { font: 0.86em var(--mono); background: var(--tint); border-radius: 4px; padding: 0.1em 0.35em; overflow-wrap: anywhere; }
.faint { color: var(--faint); font-size: 0.875rem; font-weight: 400; }
.unseen { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); white-space: nowrap; }
.skip { position: absolute; top: -4rem; left: 1rem; z-index: 20; }
.skip:focus { top: 0.6rem; }

.bar { position: sticky; top: 0; z-index: 10; background: var(--card); border-bottom: 1px solid var(--line); }
.bar > div, .view { max-width: 70rem; margin: 0 auto; padding-inline: 1.5rem; }
.bar > div { display: flex; align-items: center; gap: 0 2rem; }
.brand { display: flex; align-items: center; gap: 0.6rem; min-width: 0; color: inherit; font-weight: 650; text-decoration: none; }
.brand span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.bar nav { display: flex; flex: 1; gap: 1.5rem; }
.bar nav a { padding: 1.05rem 0; margin-bottom: -1px; border-bottom: 2px solid transparent; color: var(--faint); font-size: 0.94rem; font-weight: 550; text-decoration: none; }
.bar nav a:hover, .bar nav a[aria-current] { color: var(--ink); }
.bar nav a[aria-current] { border-color: var(--accent); }
.row { display: flex; flex-wrap: wrap; align-items: center; gap: 0.5rem; }
.bar .row { flex-wrap: nowrap; }
.control { min-height: 2.3rem; padding: 0.35rem 0.8rem; border: 1px solid var(--line); border-radius: 8px; background: var(--card); color: var(--ink); font: 550 0.875rem/1.5rem var(--sans); text-decoration: none; white-space: nowrap; cursor: pointer; }
.control:hover { border-color: var(--faint); }
.control.primary { border-color: var(--accent); background: var(--accent); color: var(--on-accent); }
input.control { width: 100%; font: 1rem var(--mono); cursor: text; }
.field { display: grid; gap: 0.2rem; color: var(--faint); font-size: 0.8rem; font-weight: 600; }
.controls { display: flex; flex-wrap: wrap; align-items: end; gap: 0.75rem; }

.view { display: grid; grid-template-columns: minmax(0, 1fr); gap: 2.5rem; padding-block: 2.5rem 5rem; }
.stack { display: grid; grid-template-columns: minmax(0, 1fr); gap: 0.9rem; align-content: start; }
.lead { max-width: 46rem; color: var(--faint); font-size: 1.05rem; white-space: pre-line; overflow-wrap: anywhere; }
.card { border: 1px solid var(--line); border-radius: 12px; background: var(--card); }
.notice { padding: 0.75rem 1rem; border-radius: 10px; overflow-wrap: anywhere; }
.notice a { color: inherit; }
.badge { display: inline-block; padding: 0.08rem 0.55rem; border-radius: 1rem; background: var(--tint); color: var(--faint); font: 600 0.75rem/1.25rem var(--sans); text-decoration: none; white-space: nowrap; }
.good { background: var(--good-ground); color: var(--good); }
.warn { background: var(--warn-ground); color: var(--warn); }
.bad { background: var(--bad-ground); color: var(--bad); }
.info { background: var(--info-ground); color: var(--info); }
.scroll { position: relative; overflow-x: auto; }

.timeline { display: flex; padding: 1.5rem 1.5rem 1.25rem; list-style: none; }
.timeline li { position: relative; flex: 1 0 12.5rem; padding: 1rem 1rem 0 0; border-top: 2px solid var(--line); }
.timeline li::before { content: ""; position: absolute; top: -8px; left: 0; width: 14px; height: 14px; border: 3px solid var(--faint); border-radius: 50%; background: var(--card); }
.timeline .Deprecated::before { border-color: var(--warn); }
.timeline .Supported::before { border-color: var(--info); }
.timeline .Latest::before { border-color: var(--good); background: var(--good); }
.timeline .row { margin-bottom: 0.3rem; }
.number { color: inherit; font-size: 1.2rem; font-weight: 650; text-decoration: none; }
a.number:hover { text-decoration: underline; }

.matrix { width: 100%; border-collapse: collapse; font-size: 0.9rem; }
.matrix :is(th, td) { padding: 0.55rem 1rem; border-top: 1px solid var(--line); text-align: center; }
.matrix thead th { border: 0; white-space: nowrap; }
.matrix th:first-child { position: sticky; left: 0; z-index: 1; background: var(--card); text-align: left; }
.matrix .group :is(th, td) { padding-block: 0.3rem; background: var(--tint); color: var(--faint); font-size: 0.75rem; letter-spacing: 0.05em; text-transform: uppercase; }
.matrix th a { color: inherit; font-weight: 600; text-decoration: none; }
.matrix th a:hover { text-decoration: underline; }
.matrix th .faint { margin-left: 0.6rem; }
.legend { display: none; gap: 0.25rem 0.75rem; }
.dot { display: inline-block; width: 7px; height: 7px; border-radius: 50%; background: var(--faint); vertical-align: middle; }

.release { display: grid; grid-template-columns: 11rem minmax(0, 1fr); gap: 0.75rem 1.5rem; padding: 1.25rem 1.5rem; }
.release + .release { border-top: 1px solid var(--line); }
.entries { display: grid; grid-template-columns: minmax(0, 1fr); gap: 1.25rem; padding: 0; list-style: none; overflow-wrap: anywhere; }
.entries ul { margin-block: 0.35rem; padding-left: 1.1rem; font-size: 0.92rem; }
.entries strong { margin-left: 0.5rem; font-weight: 600; }

.guide > * { padding: 0.8rem 1.25rem; overflow-wrap: anywhere; }
.guide > * + * { border-top: 1px solid var(--line); }
.guide h3 { padding-block: 0.3rem; background: var(--tint); color: var(--faint); font-size: 0.75rem; letter-spacing: 0.05em; text-transform: uppercase; }
.guide > :last-child { border-radius: 0 0 12px 12px; }
.guide h2 { font-size: 1.05rem; }
.move { display: grid; grid-template-columns: 6.5rem minmax(0, 1fr) 1.5rem minmax(0, 1fr) minmax(0, 0.9fr); gap: 0.4rem 1rem; align-items: start; }
.move > .badge { justify-self: start; }
.move .stack { gap: 0.4rem; }
.move .stack .faint { display: block; }
.move .whole { grid-column: 2 / -1; }

dialog.card { width: min(26rem, 100vw - 2rem); padding: 1.5rem; color: inherit; }
dialog::backdrop { background: rgb(8 12 16 / 60%); }

@media (max-width: 46rem) {
  .bar { position: static; }
  .bar > div, .view { padding-inline: 1rem; }
  .bar > div { flex-wrap: wrap; gap: 0 1rem; padding-top: 0.6rem; }
  .brand { flex: 1 1 0; }
  .bar nav { flex: 1 0 100%; order: 1; }
  .bar nav a { padding-block: 0.7rem; }
  .view { gap: 2rem; padding-top: 1.5rem; }
  :where(h1) { font-size: 1.6rem; }
  .timeline { flex-direction: column-reverse; }
  .timeline li { flex: none; padding: 0 0 1rem 1.25rem; border-top: 0; border-left: 2px solid var(--line); }
  .timeline li:first-child { padding-bottom: 0; border-color: transparent; }
  .timeline li::before { top: 0; left: -8px; }
  .timeline li > div { position: relative; top: -0.5rem; }
  .matrix { font-size: 0.8rem; }
  .matrix :is(th, td) { padding-inline: 0.3rem; }
  .matrix th:first-child { padding-left: 0.75rem; }
  :is(.matrix, .legend) .badge { width: 1.6rem; padding: 0; font-size: 0; line-height: 0; text-align: center; vertical-align: middle; }
  :is(.matrix, .legend) .badge::before { display: block; font-size: 0.9rem; line-height: 1.6rem; }
  :is(.matrix, .legend) .good::before { content: "+"; }
  :is(.matrix, .legend) .info::before { content: "~"; }
  :is(.matrix, .legend) .bad::before { content: "!"; }
  :is(.matrix, .legend) .warn::before { content: "−"; }
  .legend { display: flex; }
  p > .name { display: inline-block; }
  .matrix th .faint { display: none; }
  .release { grid-template-columns: minmax(0, 1fr); padding: 1rem; }
  .guide > * { padding-inline: 1rem; }
  .move { grid-template-columns: minmax(0, 1fr) 1rem minmax(0, 1fr); column-gap: 0.5rem; }
  .move > :first-child, .move > :last-child, .move .whole { grid-column: 1 / -1; }
}
`;
