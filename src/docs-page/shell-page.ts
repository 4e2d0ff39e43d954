import type { Page } from '../transports/http/page.js';

const policy = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const headers = {
  'Content-Type': 'text/html; charset=utf-8',
  'Content-Security-Policy': policy,
  'Cache-Control': 'no-cache',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
};

/** The HTML of the docs. Its links are relative, so it works below any prefix, even one that a proxy strips. */
export function shellPage(title: string): Page {
  const name = title.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  return ({ request }) => {
    const folder = (request.originalUrl ?? request.url).split('?')[0]?.endsWith('/') ? '.' : 'docs';
    const body = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta name="color-scheme" content="light dark">
    <title>${name} API</title>
    <link rel="icon" href="${folder}/icon.svg">
    <link rel="stylesheet" href="${folder}/page.css">
    <script type="module" src="${folder}/main.js"></script>
  </head>
  <body>
    <noscript>These docs need JavaScript. Without it, read the
      <a href="${folder}/../openapi/latest.json">OpenAPI document</a> of ${name}.</noscript>
  </body>
</html>
`;
    return { headers, body };
  };
}
