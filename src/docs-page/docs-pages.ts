import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import semver from 'semver';
import { upgradeGuide } from '../compatibility/changelog/upgrade-guide.js';
import type { DocsOptions, DocumentedOptions } from '../compatibility/openapi/docs-options.js';
import { inOrder } from '../compatibility/openapi/in-order.js';
import { openApiDocument } from '../compatibility/openapi/openapi-document.js';
import type { ApiDescription } from '../dispatch/api-description.js';
import { Problem } from '../shapes/problem.js';
import type { Page, Pages } from '../transports/http/page.js';
import type { History } from '../versions/history.js';
import { assetPage } from './asset-page.js';
import { CallerDocuments } from './caller-documents.js';
import { overviewOf } from './overview-of.js';
import { shellPage } from './shell-page.js';
import { icon } from './styles/icon.js';
import { pageStyles } from './styles/page-styles.js';
import { referenceStyles } from './styles/reference-styles.js';

type Describe = () => ApiDescription<DocumentedOptions>;

/** The modules of `browser/`, as tsc compiles them. No other file is ever read. */
const browserModules = 'main compare credentials element frame overview reference server status widgets'.split(' ');

/** Serves `openapi/{version}.json` and `docs`. Nothing is worked out or read before it is asked for. */
export function docsPages(title: string, options: DocsOptions, describe: Describe): Pages {
  const documents = new CallerDocuments(describe);
  const fixed = new Map(options.page === false ? [] : [...assets(title), ...pageData(documents, options, describe)]);
  return (name) => {
    const named = /^openapi\/([^/]+)\.json$/.exec(name)?.[1];
    if (named === undefined) return fixed.get(name);
    return (asked) => {
      const version = versionFor(named, describe().history);
      // A mount path with a parameter is the caller's text, and two slashes would begin another host's name.
      const base = (asked.request.baseUrl ?? '').replace(/^[/\\]+/, '/');
      return documents.answer(asked, ['openapi', version, base], (messages) => {
        const document = openApiDocument(describe(), version, messages);
        return {
          ...document,
          servers: document.servers.map(({ url }) => ({ url: base + url.replace(/\/$/, '') || '/' })),
        };
      });
    };
  };
}

function assets(title: string): [string, Page][] {
  const swagger = (file: string) => () => readFile(createRequire(import.meta.url).resolve(`swagger-ui-dist/${file}`));
  // By way of the package's root, which is as far from this file's source as from its build.
  const compiled = (name: string) => () =>
    readFile(new URL(`../../dist/docs-page/browser/${name}.js`, import.meta.url));
  return [
    ['docs', shellPage(title)],
    ['docs/icon.svg', assetPage('image/svg+xml', () => icon)],
    ['docs/page.css', assetPage('text/css', () => pageStyles + referenceStyles)],
    ['docs/swagger-ui.css', assetPage('text/css', swagger('swagger-ui.css'))],
    ['docs/swagger-ui.js', assetPage('text/javascript', swagger('swagger-ui-bundle.js'))],
    ...browserModules.map((name): [string, Page] => [`docs/${name}.js`, assetPage('text/javascript', compiled(name))]),
  ];
}

function pageData(documents: CallerDocuments, options: DocsOptions, describe: Describe): [string, Page][] {
  const overview: Page = (asked) =>
    documents.answer(asked, ['overview'], (messages) => overviewOf(describe(), messages));
  const compare: Page = (asked) => {
    const read = (name: string): string => versionFor(asked.query[name]?.join() ?? '', describe().history);
    const [from, to] = [read('from'), read('to')];
    return documents.answer(asked, ['compare', from, to], (messages) =>
      upgradeGuide(describe(), inOrder(messages, options), from, to),
    );
  };
  return [
    ['docs/overview.json', overview],
    ['docs/compare.json', compare],
  ];
}

/** A retired version keeps its document, for those who have yet to leave it. */
function versionFor(named: string, { versions }: History): string {
  const known = versions.map(({ version }) => version);
  const wanted = named.replace(/^v/i, '');
  const range = named === 'latest' ? '*' : /^\d{1,9}(\.\d{1,9})?$/.test(wanted) ? wanted : undefined;
  const version = range === undefined ? known.find((one) => one === wanted) : semver.maxSatisfying(known, range);
  if (version) return version;
  const detail = `There is no version ${JSON.stringify(named.slice(0, 100))}. Name one of ${known.join(', ')}.`;
  throw new Problem({ status: 404, code: 'not_found', detail });
}
