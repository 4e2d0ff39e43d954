import { ProjectError } from 'keelson';
import { levels, pino, type Logger } from 'pino';

export function createLogger(level: string): Logger {
  const known = [...Object.keys(levels.values), 'silent'];
  if (!known.includes(level)) throw new ProjectError([`LOG_LEVEL is "${level}".\n  Use one of ${known.join(', ')}.`]);
  // A database error's `detail` and `where` can quote the row, and so a payload.
  return pino({ level, redact: { paths: ['err.detail', 'err.where'], remove: true } });
}
