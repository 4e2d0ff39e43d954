import type { ApiDescription, DescribedMessage } from '../../dispatch/api-description.js';
import { ProjectError } from '../../shapes/project-error.js';
import { valueAt } from '../../shapes/values.js';
import { httpSettings, type HttpSettings } from '../../transports/http/http-options.js';
import type { Version } from '../../versions/version.js';
import { ComponentTable } from './component-table.js';
import type { DocumentedOptions } from './docs-options.js';
import { groupOf, inOrder } from './in-order.js';
import type { JsonSchema } from './json-schema.js';
import { pathsOf } from './paths-of.js';
import { protocolOf } from './protocol.js';

type Parts = Record<string, JsonSchema>;

/** An OpenAPI 3.1 document, as plain JSON data that shares nothing with another. */
export interface OpenApi {
  openapi: string;
  info: JsonSchema;
  servers: { url: string }[];
  tags: { name: string; description?: string }[];
  paths: Record<string, Parts>;
  components: { schemas: Parts } & Record<string, Parts>;
}

/** One exact version's document. It is the same on every run. By default it has the messages of every tenant. */
export function openApiDocument(
  description: ApiDescription<DocumentedOptions>,
  version: string,
  messages: readonly DescribedMessage[] = description.messages,
): OpenApi {
  const { title, history, credentials, http } = description;
  const dated = history.versions.find((known) => known.version === version);
  if (dated === undefined) {
    const known = history.versions.map((one) => one.version).join(', ');
    throw new ProjectError([`There is no version "${version}". Name one of ${known}.`]);
  }
  const docs = http.docs || {};
  const { path, versionFrom: sources } = httpSettings(http);
  const offered = inOrder(messages, docs).flatMap((described) => {
    const edition = history.edition(described.message, version);
    return edition === undefined ? [] : [{ described, edition }];
  });
  const isVersionRequired = description.defaultVersion === undefined;
  const rendersProblems = http.renderProblem !== undefined;
  const protocol = protocolOf({ version, sources, isVersionRequired, credentials, rendersProblems });
  const components = new ComponentTable(description.unknownFields === 'reject');
  const paths = pathsOf(offered, { endpoint: path, deprecated: dated.deprecated !== undefined, protocol, components });
  const schemas = { ...components.finish(Object.keys(protocol.components.schemas)), ...protocol.components.schemas };
  const { released, deprecated, sunset, link } = dated;
  const document = {
    openapi: '3.1.0',
    info: {
      title,
      version,
      description: [docs.description, standing(dated), otherSource(version, sources)].filter(Boolean).join('\n\n'),
      license: docs.license,
      'x-keelson-dates': { released, deprecated, sunset, link },
    },
    servers: [{ url: protocol.parameters.length === 0 && sources.pathPrefix ? `/v${version}` : '/' }],
    tags: [...new Set(offered.map(({ described }) => groupOf(described)))].map((name) => ({
      name,
      description: valueAt(docs.groups ?? {}, name) || undefined,
    })),
    paths,
    components: { ...protocol.components, schemas },
  };
  // Writing it out is what names the references.
  return JSON.parse(JSON.stringify(document)) as OpenApi;
}

function standing({ version, released, deprecated, sunset }: Version): string {
  return [
    `Version ${version} was released on ${released}.`,
    ...(deprecated === undefined ? [] : [`It is deprecated as of ${deprecated}.`]),
    ...(sunset === undefined ? [] : [`From ${sunset} on it is no longer served.`]),
  ].join(' ');
}

/** How to name the version where no parameter can say it. */
function otherSource(version: string, sources: HttpSettings['versionFrom']): string | undefined {
  if (sources.headers.length > 0 || sources.query !== false || sources.pathPrefix) return undefined;
  if (sources.mediaTypeParameter) return `Send Accept: application/json; ${sources.mediaTypeParameter}=${version}.`;
  return sources.bodyField && `Add "${sources.bodyField}": "${version}" to every body.`;
}
