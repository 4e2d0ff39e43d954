import { inspect } from 'node:util';
import type { Logger } from './logger.js';

/** The default logger: warnings and errors go to standard error, and nothing else is written. */
export const stderrLogger: Logger = {
  info: () => undefined,
  warn: (fields, text) => write('warning', fields, text),
  error: (fields, text) => write('error', fields, text),
};

function write(level: string, fields: { err?: unknown }, text: string): void {
  const { err, ...rest } = fields;
  const known = Object.entries(rest).filter(([, value]) => value !== undefined);
  const facts = known.map(([name, value]) => ` ${name}=${inspect(value, { breakLength: Infinity })}`).join('');
  const entry = `keelson ${level}: ${text}${facts}${err === undefined ? '' : `\n${inspect(err)}`}`;
  // Only an entry's first line starts at the margin, so no caller's text can pass for an entry or steer a terminal.
  const shown = entry.replace(/\p{Cc}/gu, (control) => (control === '\n' ? '\n  ' : ' '));
  console.error('%s', shown);
}
