import type { Credentials } from '../../dispatch/plugin.js';
import type { HttpSettings } from '../../transports/http/http-options.js';
import type { JsonSchema } from './json-schema.js';
import { Names } from './names.js';

type Parts = Readonly<Record<string, JsonSchema>>;

/** What all operations of a document have in common. */
export interface Protocol {
  readonly parameters: readonly JsonSchema[];
  /** Those of a success. */
  readonly headers: Parts;
  readonly refusals: Parts;
  /** The schemes that are needed together; `undefined` if none are known. */
  readonly security: Readonly<Record<string, readonly []>> | undefined;
  readonly components: { readonly schemas: Parts } & Readonly<Record<string, Parts>>;
}

interface Facts {
  readonly version: string;
  readonly sources: HttpSettings['versionFrom'];
  readonly isVersionRequired: boolean;
  readonly credentials: Credentials | undefined;
  readonly rendersProblems: boolean;
}

const text = (description: string): JsonSchema => ({ type: 'string', description });
const header = (description: string): JsonSchema => ({ description, schema: { type: 'string' } });
const refTo = (kind: string, name: string): JsonSchema => ({ $ref: `#/components/${kind}/${name}` });
const refsTo = (kind: string, names: readonly string[]): Parts =>
  Object.fromEntries(names.map((name) => [name, refTo(kind, name)]));

const headers: Parts = {
  'Api-Version': { ...header('The exact version that answered.'), 'x-keelson-version': true },
  'Request-Id': { ...header('Names this request in the logs of the server.'), required: true },
  Deprecation: header('For a deprecated version: since when, as @ and Unix seconds (RFC 9745).'),
  Sunset: header('For a version that will be retired: when, as an HTTP date (RFC 8594).'),
};

const problem: JsonSchema = {
  description: 'A refusal (RFC 9457).',
  type: 'object',
  required: ['title', 'status', 'code', 'detail', 'requestId'],
  properties: {
    title: text('The code in words.'),
    status: { type: 'integer', minimum: 400, maximum: 599 },
    code: text('A stable name to branch on, such as validation_failed.'),
    detail: text('The cause and the remedy, for a person.'),
    requestId: text('Names this request in the logs of the server.'),
    errors: {
      description: 'One entry for each faulty field.',
      type: 'array',
      items: {
        type: 'object',
        required: ['pointer', 'code', 'detail'],
        properties: {
          pointer: text('A JSON Pointer into the payload, such as /lines/0/sku.'),
          code: text('The name of the rule, or required, misspelled or unknown_field.'),
          detail: text('What is wrong with the field.'),
        },
      },
    },
    supportedVersions: { description: 'With a version error.', type: 'array', items: { type: 'string' } },
  },
};

const refusals = [
  ['400', 'BadRequest', 'The version, the body or a field is not valid.'],
  ['401', 'Unauthorized', 'The credentials are missing or wrong.'],
  ['4XX', 'Refused', 'Another refusal, such as 404 not_found, 410 version_retired or 429 rate_limited.'],
  ['5XX', 'Failed', 'The server failed (500 internal_error), or cannot answer now (503 unavailable).'],
] as const;

export function protocolOf(facts: Facts): Protocol {
  const parameter = versionParameter(facts);
  const schemes = securitySchemes(facts.credentials ?? {});
  const possible = refusals.filter(([status]) => status !== '401' || facts.credentials !== undefined);
  const refusal = (description: string): JsonSchema => ({
    description,
    headers: refsTo('headers', ['Request-Id']),
    content: { 'application/problem+json': { schema: refTo('schemas', 'Problem') } },
  });
  return {
    parameters: parameter ? [refTo('parameters', 'Version')] : [],
    headers: refsTo('headers', Object.keys(headers)),
    refusals: Object.fromEntries(possible.map(([status, name]) => [status, refTo('responses', name)])),
    security: schemes.length > 0 ? Object.fromEntries(schemes.map(([name]) => [name, []])) : undefined,
    components: {
      schemas: { Problem: facts.rendersProblems ? { description: 'A refusal, in a form of this API.' } : problem },
      ...(parameter && { parameters: { Version: parameter } }),
      headers,
      responses: Object.fromEntries(possible.map(([, name, description]) => [name, refusal(description)])),
      ...(schemes.length > 0 && { securitySchemes: Object.fromEntries(schemes) }),
    },
  };
}

function versionParameter({ version, sources, isVersionRequired }: Facts): JsonSchema | undefined {
  const name = sources.headers[0] ?? sources.query;
  if (name === false) return undefined;
  return {
    name,
    in: sources.headers.length > 0 ? 'header' : 'query',
    description: `Send ${version} with every call, to be answered as this document says.`,
    required: isVersionRequired,
    schema: { type: 'string', enum: [version], default: version },
    'x-keelson-version': true,
  };
}

function securitySchemes({ headers = [], scheme }: Credentials): [string, JsonSchema][] {
  const names = new Names();
  const schemes = headers.map((name): [string, JsonSchema] => [
    names.take(name),
    { type: 'apiKey', in: 'header', name },
  ]);
  return scheme === undefined ? schemes : [...schemes, [names.take(scheme), { type: 'http', scheme }]];
}
