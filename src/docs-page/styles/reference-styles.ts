/** Brings Swagger UI in line with the page. The id outweighs its own selectors, the dark ones too. */
export const referenceStyles = String.raw`
#swagger { margin-top: -1rem; }
#swagger .swagger-ui { background: none; color: var(--ink); }
#swagger .wrapper { max-width: none; padding: 0; }
#swagger :not(pre, pre *, code, textarea, .opblock-summary-path, .opblock-summary-path *) { font-family: var(--sans); }
#swagger :is(pre, code, textarea, .opblock-summary-path) { font-family: var(--mono); }
#swagger :is(button, a, select, input, textarea):focus-visible { outline: 2px solid var(--accent); outline-offset: 1px; }
#swagger .plain { color: var(--faint); font-size: 0.875rem; white-space: pre-line; overflow-wrap: anywhere; }
#swagger .scheme-container { display: none; }
#swagger .parameters-col_name { width: 9rem; }
#swagger .parameters-col_description { width: auto; }
#swagger .opblock-tag-section { margin-bottom: 1.5rem; }
#swagger .opblock-tag { padding: 0.5rem 0; margin-bottom: 0.25rem; border: 0; background: none; color: var(--ink); font-size: 1.25rem; }
#swagger .opblock-tag small { color: var(--faint); }
#swagger .opblock { margin-bottom: 0.5rem; border: 1px solid var(--line); border-radius: 10px; background: var(--card); box-shadow: none; opacity: 1; }
#swagger .opblock-summary { padding: 0.45rem 0.6rem; border-color: var(--line); }
#swagger .opblock-summary-method { min-width: 4.2rem; border-radius: 6px; background: var(--warn-ground); color: var(--warn); font-size: 0.75rem; text-shadow: none; }
#swagger .opblock-get .opblock-summary-method { background: var(--info-ground); color: var(--info); }
#swagger .opblock-post .opblock-summary-method { background: var(--good-ground); color: var(--good); }
#swagger .opblock-delete .opblock-summary-method { background: var(--bad-ground); color: var(--bad); }
#swagger .opblock-summary-path { color: var(--ink); font: 600 0.9rem var(--mono); text-decoration: none; }
#swagger .opblock-summary-path * { font-family: inherit; }
#swagger .opblock-summary-description { color: var(--faint); font-size: 0.875rem; }
#swagger .try-out { display: none; }
#swagger .opblock-section-header { background: var(--tint); box-shadow: none; }
#swagger .tab-item h4 span::after { display: none; }
#swagger :is(table thead tr :is(td, th), .opblock-section-header) { border-color: var(--line); }
#swagger .btn { border-width: 1px; border-radius: 8px; box-shadow: none; }
#swagger .btn.execute { border-color: var(--accent); background: var(--accent); color: var(--on-accent); }
#swagger textarea { min-height: 14rem; border: 1px solid var(--line); background: var(--ground); color: var(--ink); font-weight: 400; }
#swagger :is(.highlight-code > .microlight, pre.microlight) { border-radius: 8px; font-weight: 400; }
#swagger :is(.response-col_links, .response-controls) { display: none; }
#swagger .responses-table:not(.live-responses-table) .headers-wrapper { display: none; }
#swagger section.models { border: 1px solid var(--line); border-radius: 10px; background: var(--card); }
#swagger section.models h4 { border-color: var(--line); color: var(--ink); }
#swagger :is(.json-schema-2020-12, .json-schema-2020-12 button) { background: none; }
#swagger :is(.table-container, .responses-inner) { overflow-x: auto; }
#swagger .responses-table { table-layout: fixed; }
#swagger .response-col_status { width: 4rem; }

@media (max-width: 46rem) {
  #swagger .opblock-tag { flex-wrap: wrap; justify-content: space-between; }
  #swagger .opblock-tag small { flex: 1 0 100%; order: 1; padding: 0; }
  #swagger .opblock-summary-method { min-width: 3.4rem; }
  #swagger .opblock-summary-path { max-width: 100%; font-size: 0.8rem; }
  #swagger .opblock-summary-description { font-size: 0.8rem; }
  #swagger .view-line-link { display: none; }
  #swagger :is(.table-container, .responses-inner, .execute-wrapper, .opblock-description-wrapper) { padding-inline: 0.75rem; }
  #swagger .response-col_status { width: 3rem; }
}
`;
