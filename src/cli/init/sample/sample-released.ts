import type { FrozenVersion } from '../../../compatibility/frozen/frozen-version.js';

/** What `keelson release` makes of the sample, which cannot be compiled before it is installed. test/cli/init.test.ts writes this file. */
export const sampleReleased: readonly FrozenVersion[] = [
  {
    format: 1,
    version: '1.0.0',
    wire: {
      path: '/api',
      versionFrom: ['header accept-version', 'header api-version', 'query api-version'],
      unknownFields: 'drop',
    },
    messages: [
      { name: 'AddBook', route: 'POST /books', status: 201, request: 'AddBook', response: 'Book' },
      { name: 'GetBook', route: 'GET /books/{id}', status: 200, request: 'GetBook', response: 'Book' },
    ],
    models: [
      {
        id: 'AddBook',
        fields: [
          {
            name: 'name',
            type: 'string',
            required: true,
            rules: [{ name: 'isString' }, { name: 'isLength', args: [1, 200] }],
          },
          { name: 'author', type: 'model', model: 'Author', required: true },
        ],
      },
      {
        id: 'Author',
        fields: [
          {
            name: 'name',
            type: 'string',
            required: true,
            rules: [{ name: 'isString' }, { name: 'isLength', args: [1, 100] }],
          },
        ],
      },
      {
        id: 'Book',
        fields: [
          { name: 'id', type: 'integer', required: true, rules: [{ name: 'isInt' }, { name: 'min', args: [1] }] },
          {
            name: 'name',
            type: 'string',
            required: true,
            rules: [{ name: 'isString' }, { name: 'isLength', args: [1, 200] }],
          },
          { name: 'author', type: 'model', model: 'Author', required: true },
        ],
      },
      {
        id: 'GetBook',
        fields: [
          { name: 'id', type: 'integer', required: true, rules: [{ name: 'isInt' }, { name: 'min', args: [1] }] },
        ],
      },
    ],
    behaviours: [],
    conversions: [],
  },
  {
    format: 1,
    version: '2.0.0',
    wire: {
      path: '/api',
      versionFrom: ['header accept-version', 'header api-version', 'query api-version'],
      unknownFields: 'drop',
    },
    messages: [
      { name: 'AddBook', route: 'POST /books', status: 201, request: 'AddBook', response: 'Book' },
      { name: 'GetBook', route: 'GET /books/{id}', status: 200, request: 'GetBook', response: 'Book' },
    ],
    models: [
      {
        id: 'AddBook',
        fields: [
          {
            name: 'title',
            type: 'string',
            required: true,
            rules: [{ name: 'isString' }, { name: 'isLength', args: [1, 200] }],
          },
          { name: 'author', type: 'model', model: 'Author', required: true },
        ],
      },
      {
        id: 'Author',
        fields: [
          {
            name: 'name',
            type: 'string',
            required: true,
            rules: [{ name: 'isString' }, { name: 'isLength', args: [1, 100] }],
          },
        ],
      },
      {
        id: 'Book',
        fields: [
          { name: 'id', type: 'integer', required: true, rules: [{ name: 'isInt' }, { name: 'min', args: [1] }] },
          {
            name: 'title',
            type: 'string',
            required: true,
            rules: [{ name: 'isString' }, { name: 'isLength', args: [1, 200] }],
          },
          { name: 'author', type: 'model', model: 'Author', required: true },
        ],
      },
      {
        id: 'GetBook',
        fields: [
          { name: 'id', type: 'integer', required: true, rules: [{ name: 'isInt' }, { name: 'min', args: [1] }] },
        ],
      },
    ],
    behaviours: [],
    conversions: [
      {
        model: { version: '1.0.0', message: 'AddBook', side: 'request', path: [] },
        before: '1.0.0',
        direction: 'up',
        samples: [{ given: { name: 'a', author: { name: 'a' } }, made: { title: 'a', author: { name: 'a' } } }],
      },
      {
        model: { version: '1.0.0', message: 'AddBook', side: 'response', path: [] },
        before: '1.0.0',
        direction: 'down',
        samples: [
          { given: { id: 1, title: 'a', author: { name: 'a' } }, made: { id: 1, name: 'a', author: { name: 'a' } } },
        ],
      },
    ],
  },
];
