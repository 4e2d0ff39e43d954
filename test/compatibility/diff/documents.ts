import { diffDocuments } from '../../../src/compatibility/diff/diff-documents.js';

export const json = (schema: unknown): object => ({ content: { 'application/json': { schema } } });

/** A document whose only operation is `POST /things`. */
export const withOperation = (operation: object, rest: object = {}): object => ({
  openapi: '3.1.0',
  paths: { '/things': { post: operation } },
  ...rest,
});

export const accepting = (schema: unknown, rest?: object): object => withOperation({ requestBody: json(schema) }, rest);

export const answering = (schema: unknown, rest?: object): object =>
  withOperation({ responses: { 200: json(schema) } }, rest);

export const models = (schemas: object): object => ({ components: { schemas } });

export const ref = (name: string): object => ({ $ref: `#/components/schemas/${name}` });

/** The breaking differences, each as `place: field: text` without the empty parts. */
export function breaks(old: unknown, next: unknown): string[] {
  return diffDocuments(old, next)
    .filter(({ breaking }) => breaking)
    .map(({ place, field, text }) => [place, field, text].filter(Boolean).join(': '));
}
