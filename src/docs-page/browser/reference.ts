import type { OpenApi } from '../../compatibility/openapi/openapi-document.js';
import type { Overview, OverviewVersion } from '../overview-of.js';
import { element, type Content } from './element.js';
import type { Server } from './server.js';
import { hasCome, latestOf } from './status.js';
import { day, hashOf, versionPicker } from './widgets.js';

// As much of Swagger UI as is used here; its package has no types.
declare const SwaggerUIBundle: (options: object) => unknown;
interface System {
  readonly React: { createElement(tag: string, properties: object, text: unknown): unknown };
  readonly layoutActions: { show(key: readonly unknown[], isShown: boolean): void };
}
interface Operation {
  getIn(path: readonly string[]): string | undefined;
}

export interface ReferenceOptions {
  readonly version: OverviewVersion;
  /** The message to open. */
  readonly message: string | undefined;
  /** `undefined` if the api declares none. */
  readonly askForCredentials: (() => void) | undefined;
}

let loading: Promise<unknown> | undefined;

/** One version's document on Swagger UI, which is fetched only now. */
export async function referenceView(overview: Overview, server: Server, options: ReferenceOptions): Promise<Content> {
  const { version } = options.version;
  const path = `../openapi/${encodeURIComponent(version)}.json`;
  const [spec] = await Promise.all([server.read<OpenApi>(path), (loading ??= loadSwagger(server))]);
  // A link could not send the credentials, so the download is the copy that is already here.
  const href = `data:application/json;charset=utf-8,${encodeURIComponent(JSON.stringify(spec, null, 2))}`;
  const download = element('a', { class: 'control', href, download: `openapi-${version}.json` }, 'Download OpenAPI');
  const picker = versionPicker('Version', overview, version, (other) => hashOf('reference', other));
  const ask = element('button', { class: 'control' }, 'Set credentials');
  ask.addEventListener('click', () => options.askForCredentials?.());
  const heading = [
    element('h1', {}, `Reference for ${version}`),
    element('p', { class: 'lead' }, 'Open a message to try it. The call is real, and names this version.'),
  ];
  const domNode = element('div', { id: 'swagger' });
  mount(domNode, spec, overview, server, options);
  return [
    element(
      'div',
      { class: 'stack' },
      heading,
      element('div', { class: 'controls' }, picker, options.askForCredentials && ask, download),
      warning(options.version, overview),
    ),
    domNode,
  ];
}

function loadSwagger(server: Server): Promise<unknown> {
  const parts = [
    element('link', { rel: 'stylesheet', href: server.urlOf('swagger-ui.css') }),
    element('script', { src: server.urlOf('swagger-ui.js') }),
  ];
  const loaded = parts.map(
    (part) =>
      new Promise((resolve, reject) => {
        part.addEventListener('load', resolve);
        part.addEventListener('error', () => {
          loading = undefined;
          reject(new Error('The reference could not be loaded. Try again shortly.'));
        });
      }),
  );
  document.head.prepend(...parts);
  return Promise.all(loaded);
}

function warning({ version, deprecated, sunset, link }: OverviewVersion, overview: Overview): Content {
  if (deprecated === undefined && sunset === undefined) return undefined;
  const latest = latestOf(overview);
  const target = link !== undefined && URL.canParse(link, location.href) ? new URL(link, location.href) : undefined;
  const isElsewhere =
    target !== undefined && /^https?:$/.test(target.protocol) && target.href !== location.href.split('#')[0];
  return element(
    'p',
    { class: `notice ${hasCome(sunset) ? 'bad' : 'warn'}` },
    deprecated && ['This version is deprecated as of ', day(deprecated), '. '],
    sunset && [hasCome(sunset) ? 'It was retired on ' : 'It will be retired on ', day(sunset), '. '],
    isElsewhere && [element('a', { href: target.href }, 'Read the notice'), '. '],
    latest !== version && element('a', { href: hashOf('compare', version, latest) }, `See how to move to ${latest}`),
  );
}

/** Swagger UI would strike every operation of a deprecated version through, and print the problem once a status. */
function withoutRepeats(spec: OpenApi): OpenApi {
  const copy = structuredClone(spec);
  for (const item of Object.values(copy.paths)) {
    for (const [method, { deprecated, ...operation }] of Object.entries(item)) item[method] = operation;
  }
  const { responses = {} } = copy.components;
  for (const [name, { description }] of Object.entries(responses).slice(1)) responses[name] = { description };
  return copy;
}

function mount(
  domNode: HTMLElement,
  spec: OpenApi,
  overview: Overview,
  server: Server,
  options: ReferenceOptions,
): void {
  const { version } = options.version;
  const at = overview.versions.indexOf(options.version);
  const order = overview.messages.map(({ cells }) => cells[at]?.name);
  const rank = (operation: Operation): number => order.indexOf(operation.getIn(['operation', 'x-keelson-message']));
  const isByName = (operation: Operation): number =>
    Number(operation.getIn(['path']) === `${overview.path}/${operation.getIn(['operation', 'x-keelson-message'])}`);
  const operations = Object.values(spec.paths).flatMap((item) => Object.values(item));
  const opened = operations.find((operation) => operation['x-keelson-message'] === options.message);
  const prefix = spec.servers[0]?.url.endsWith(`/v${version}`) ? `/v${version}` : '';
  const nothing = (): (() => null) => () => null;

  const plugin = (system: System): object => ({
    wrapComponents: {
      // Authors' text stays text.
      Markdown: () => (properties: { source?: unknown }) =>
        typeof properties.source === 'string'
          ? system.React.createElement('div', { className: 'plain' }, properties.source)
          : null,
      // The page has its own heading, and one place for credentials.
      InfoContainer: nothing,
      ServersContainer: nothing,
      AuthorizeBtnContainer: nothing,
      authorizeOperationBtn: nothing,
    },
  });
  const system = SwaggerUIBundle({
    domNode,
    spec: { ...withoutRepeats(spec), servers: [{ url: server.rootFor(overview.path) + prefix }] },
    plugins: [plugin],
    validatorUrl: null,
    tryItOutEnabled: true,
    displayRequestDuration: true,
    operationsSorter: (one: Operation, other: Operation) => rank(one) - rank(other) || isByName(one) - isByName(other),
    requestInterceptor(request: { headers: Record<string, string> }) {
      Object.assign(
        request.headers,
        server.credentials,
        overview.versionHeader && { [overview.versionHeader]: version },
      );
      return request;
    },
    onComplete() {
      if (opened === undefined) return;
      system.layoutActions.show(['operations', [opened.tags].flat()[0], opened.operationId], true);
      requestAnimationFrame(() => domNode.querySelector('.opblock.is-open')?.scrollIntoView());
    },
  }) as System; // It gives the same system that it hands to plugins.
}
