import type { Route } from '../../shapes/route.js';
import type { Exposure } from '../../versions/edition.js';
import { phrase, type Phrase } from './phrase.js';

/** One thing that differs for a caller. */
export interface Note {
  readonly text: Phrase;
  readonly breaking: boolean;
}

/** How a message's name, route and status differ between two versions. */
export function exposureNotes(from: Exposure | undefined, to: Exposure | undefined): Note[] {
  if (to === undefined) return from ? [{ text: phrase`${from.name} is gone.`, breaking: true }] : [];
  if (from === undefined) {
    const where = to.route ? phrase`, also at ${written(to.route)}` : [];
    return [{ text: phrase`${to.name} is new${where}.`, breaking: false }];
  }
  const notes: Note[] = [];
  if (from.name !== to.name) {
    const breaking = from.name.toLowerCase() !== to.name.toLowerCase();
    notes.push({ text: phrase`${from.name} is now called ${to.name}.`, breaking });
  }
  if (called(from.route) !== called(to.route)) {
    const [old, next] = [from.route && written(from.route), to.route && written(to.route)];
    if (old && next) notes.push({ text: phrase`${to.name} moved from ${old} to ${next}.`, breaking: true });
    else if (old) notes.push({ text: phrase`${to.name} is no longer at ${old}.`, breaking: true });
    else if (next) notes.push({ text: phrase`${to.name} is now also at ${next}.`, breaking: false });
  }
  if (from.status !== to.status) {
    const text = phrase`${to.name} answers with ${String(to.status)} instead of ${String(from.status)}.`;
    notes.push({ text, breaking: true });
  }
  return notes;
}

function written({ method, path }: Route): string {
  return `${method} ${path}`;
}

/** A parameter's name is not in the URL that a caller sends. */
function called(route: Route | undefined): string | undefined {
  return route && written(route).replace(/\{[^}]*\}/g, '{}');
}
