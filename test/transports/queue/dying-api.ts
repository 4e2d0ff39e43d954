import { IsString } from 'class-validator';
import { createApi, Handles, Message, version, type Plugin } from 'keelson';
import { queue } from 'keelson/queue';
import { Database, idempotency, store } from 'keelson/store';

// An api whose worker is killed at the moment that DIE names.

export interface Tables {
  entries: { text: string };
}

function dieIf(moment: string): void {
  if (process.env.DIE === moment) process.kill(process.pid, 'SIGKILL');
}

class Entry {
  @IsString() text!: string;
}

@Message('Book')
class Book extends Entry {
  static readonly returns = Entry;
}

@Handles(Book)
class BookHandler {
  constructor(private readonly database: Database<Tables>) {}

  async handle({ text }: Book): Promise<Entry> {
    await this.database.insertInto('entries').values({ text }).execute();
    dieIf('before the commit');
    return { text };
  }
}

const afterCommit: Plugin = {
  name: 'afterCommit',
  register: (host) => host.observe(() => dieIf('after the commit')),
};

export default createApi({
  title: 'Ledger',
  versions: [version('1.0.0', { released: '2025-01-01' })],
  handlers: [BookHandler],
  plugins: [
    store({
      schemaMigrations: [
        { name: 'entries', up: ({ schema }) => schema.createTable('entries').addColumn('text', 'text').execute() },
      ],
    }),
    idempotency(),
    queue({ work: false, lockMs: 1000 }),
    afterCommit,
  ],
});
