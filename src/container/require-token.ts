import { inspect } from 'node:util';
import { ProjectError } from '../shapes/project-error.js';
import { isToken } from './token.js';

/** Refuses what plain JavaScript or a circular import can pass in place of a token. */
export function requireToken(token: unknown, method: string): void {
  if (isToken(token)) return;
  const remedy = token === undefined ? 'A circular import is the usual cause.' : 'Make one with token(name).';
  throw new ProjectError([`${method}(${inspect(token, { depth: 0 })}):\n  That is no class or token. ${remedy}`]);
}
