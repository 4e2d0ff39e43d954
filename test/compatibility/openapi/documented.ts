import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { openApiDocument } from '../../../src/compatibility/openapi/openapi-document.js';
import { describeApi } from '../../../src/dispatch/api-description.js';
import { serve } from '../../shapes/dto.js';

export const documentOf = (api, version = '1.0.0') => openApiDocument(describeApi(api), version);

/** The schemas of an api whose one message, `Call`, is this class. */
export const schemasOf = (model, options = {}) => documentOf(serve(model, options).api).components.schemas;

/** Gives Ajv's validator for the schema at some keys of a document. */
export function validatorsOf(document, keywords = []) {
  const ajv = new Ajv2020({ strict: false, allErrors: true, keywords, code: { optimize: false } });
  addFormats(ajv);
  ajv.addSchema(document, 'document');
  const escaped = (key) => encodeURIComponent(key.replaceAll('~', '~0').replaceAll('/', '~1'));
  return (...keys) => ajv.getSchema(`document#/${keys.map(escaped).join('/')}`);
}
