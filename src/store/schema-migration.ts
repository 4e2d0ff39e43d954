import type { Database } from './database.js';
import type { Dialect } from './engine.js';

/** One step of a database's schema. Its number is its place in the list, so a list only ever grows at its end. */
export interface SchemaMigration {
  /** Recorded with the number, so that a step that was moved or replaced is noticed. */
  readonly name: string;
  /** Runs once, in a transaction, and in one process however many start together. */
  up(database: Database, dialect: Dialect): Promise<void>;
}
