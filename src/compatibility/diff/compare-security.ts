import { byRole, type Both, type Comparison, type Site } from './comparison.js';
import { canonical, fieldsOf, listOf, objectOf, textOf, type JsonObject } from './json.js';
import type { OpenApiDocument } from './openapi-document.js';

interface Credential {
  readonly name: string;
  /** How it is presented. A scheme's name never travels, so it is no part of this. */
  readonly form: string;
  /** The OAuth flows by which it can be had. */
  readonly flows: readonly JsonObject[];
  readonly scopes: readonly string[];
}

/** Credentials that together let a request in. */
type Alternative = readonly Credential[];

/** Every set of credentials that the sender may present must still satisfy one of the receiver's alternatives. */
export function compareSecurity(comparison: Comparison, site: Site, requirements: Both<unknown>): void {
  const old = alternativesOf(comparison.documents.old, requirements.old);
  const next = alternativesOf(comparison.documents.next, requirements.next);
  const { sent } = byRole(site, { old, next });
  const directions = [
    [old, next, 'is no longer enough'],
    [next, old, 'is now enough'],
  ] as const;
  for (const [held, demanded, verdict] of directions) {
    for (const alternative of held) {
      if (demanded.some((demand) => demand.every((need) => alternative.some((has) => satisfies(has, need))))) continue;
      comparison.report(site, held === sent, `A request with ${describe(alternative)} ${verdict}.`);
    }
  }
}

function alternativesOf(document: OpenApiDocument, security: unknown): Alternative[] {
  const schemes = objectOf(objectOf(document.root.components).securitySchemes);
  const alternatives = listOf(security).map((requirement) =>
    Object.entries(objectOf(requirement)).map(([name, scopes]) => {
      const scheme = document.resolve(schemes[name]);
      const flows = fieldsOf(scheme.flows).map(([flow, urls]) => ({ ...objectOf(urls), flow }));
      return {
        name,
        form: formOf(scheme) ?? name,
        flows,
        scopes: listOf(scopes).map((scope) => textOf(scope) ?? canonical(scope)),
      };
    }),
  );
  return alternatives.length > 0 ? alternatives : [[]];
}

function formOf(scheme: JsonObject): string | undefined {
  const [type, location, name] = [textOf(scheme.type), textOf(scheme.in), textOf(scheme.name)];
  if (type === 'apiKey') return `${location} ${location === 'header' ? name?.toLowerCase() : name}`;
  if (type === 'http') return `http ${textOf(scheme.scheme)?.toLowerCase()}`;
  if (type === 'openIdConnect') return `${type} ${canonical(scheme.openIdConnectUrl)}`;
  return type ?? textOf(scheme.$ref);
}

function satisfies(has: Credential, need: Credential): boolean {
  const keeps = (flow: JsonObject, other: JsonObject): boolean =>
    ['flow', 'authorizationUrl', 'tokenUrl', 'refreshUrl'].every((key) => !(key in flow) || flow[key] === other[key]);
  return (
    has.form === need.form &&
    need.scopes.every((scope) => has.scopes.includes(scope)) &&
    has.flows.every((flow) => need.flows.some((other) => keeps(flow, other)))
  );
}

function describe(alternative: Alternative): string {
  const credentials = alternative.map(({ name, form, flows, scopes }) => {
    const sources = flows.map((flow) =>
      [flow.flow, flow.authorizationUrl, flow.tokenUrl].map(textOf).filter(Boolean).join(' '),
    );
    return `${name} (${[form, ...sources, ...scopes.map((scope) => `scope ${scope}`)].join(', ')})`;
  });
  return credentials.join(' and ') || 'no credentials';
}
