const server = (name, label, file, more) => ({ name, label, measure: 'http', args: [`bench/${file}.mjs`], ...more });
const keelson = (name, label, more) => ({ name, label, measure: 'http', args: ['dist/cli/main.js', 'serve'], ...more });
const stored = (database, title) =>
  ['write', 'read'].map((work) =>
    keelson(`${database}-${work}`, `Keelson, authenticated ${work}, ${title}`, {
      measure: 'databases',
      database,
      work,
    }),
  );
const probe = (measure, name, label, input, more) => ({ name, label, measure, input, ...more });

/** Everything that is measured. One with `args` is a server; one with `input` runs in-process/MEASURE.mjs. */
export const subjects = [
  keelson('keelson', 'Keelson, 3.0.0'),
  keelson('keelson-oldest', 'Keelson, 1.0.0', { version: '1.0.0' }),
  server('fastify', 'Fastify with Ajv', 'peers/fastify', { isPeer: true }),
  server('router', '`api.router` in a plain Express app', 'http/router-server'),
  server('express', 'Express with the stock calls', 'peers/express', { isPeer: true }),
  server('nest', 'NestJS on Express', 'peers/nest', { isPeer: true }),
  server('floor', '`node:http`, no validation', 'http/floor-server', { validates: false }),
  ...stored('sqlite', 'SQLite'),
  ...stored('postgres', 'PostgreSQL'),

  probe('validation', 'compiled', 'Validate and map: Keelson', { others: 0 }),
  probe('validation', 'compiled-crowded', 'Validate and map: Keelson, 2,000 other classes', { others: 2000 }),
  probe('validation', 'stock', 'Validate and map: stock calls', { stock: true, others: 0 }, { isPeer: true }),
  probe(
    'validation',
    'stock-crowded',
    'Validate and map: stock calls, 2,000 other classes',
    { stock: true, others: 2000 },
    { isPeer: true },
  ),
  probe('history', 'newest', '`api.dispatch`, the newest version', { back: 0 }),
  probe('history', 'fifty-back', '`api.dispatch`, fifty changes back', { back: 50 }),
  probe('lines', 'lines-100', '`api.dispatch`, 100 lines', { lines: 100 }),
  probe('lines', 'lines-1000', '`api.dispatch`, 1,000 lines', { lines: 1000 }),
  probe('startup', 'startup-large', '500 messages, 50 versions', { messages: 500, versions: 50 }),
  probe('startup', 'startup-small', '50 messages, 5 versions', { messages: 50, versions: 5 }),
  probe('heap', 'heap', 'Mixed calls', {}, { once: true }),
];
