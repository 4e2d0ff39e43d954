import { IsIn, IsInt, IsOptional, IsString } from 'class-validator';
import {
  createApi,
  Handles,
  Message,
  version,
  type Api,
  type ApiOptions,
  type Plugin,
  type RequestContext,
} from 'keelson';
import { Database, store, type SchemaMigration, type StoreOptions } from 'keelson/store';
import { onTestFinished } from 'vitest';

export interface Tables {
  notes: { text: string; stars: number };
}

export const createNotes: SchemaMigration = {
  name: 'notes',
  up: ({ schema }) =>
    schema
      .createTable('notes')
      .addColumn('text', 'text', (column) => column.notNull().unique())
      .addColumn('stars', 'bigint')
      .execute(),
};

export class Result {
  @IsOptional() @IsInt() value?: number;
}

@Message('Run', { anonymous: true, status: 201 })
export class Run {
  static readonly returns = Result;

  @IsOptional() @IsString() text?: string;
  @IsOptional() @IsIn([1, 2]) size?: number;
}

@Message('Other', { anonymous: true })
export class Other extends Run {}

export type Script = (database: Database<Tables>, message: Run, context: RequestContext) => unknown;

export const versions = [
  version('1.0.0', { released: '2025-01-01' }),
  version('2.0.0', { released: '2025-02-01' }, []),
  version('3.0.0', { released: '2025-03-01' }, []),
];

export interface NotesOptions extends Partial<Pick<ApiOptions, 'defaultVersion' | 'versions' | 'logger'>> {
  readonly script?: Script;
  readonly plugins?: Plugin[];
  readonly store?: StoreOptions;
}

/** An api whose handlers do whatever the test's script does. It is closed when the test ends. */
export function notesApi(url: string, { script, plugins = [], store: options, ...rest }: NotesOptions = {}): Api {
  class Scripted {
    async handle(message: Run, context: RequestContext): Promise<Result> {
      const value = await script?.(context.resolve<Database<Tables>>(Database), message, context);
      return { value: typeof value === 'number' ? value : undefined };
    }
  }
  @Handles(Run)
  class RunHandler extends Scripted {}
  @Handles(Other)
  class OtherHandler extends Scripted {}

  const api = createApi({
    title: 'Notes',
    versions,
    handlers: [RunHandler, OtherHandler],
    plugins: [store({ url, schemaMigrations: [createNotes], ...options }), ...plugins],
    logger: { info() {}, warn() {}, error() {} },
    ...rest,
  });
  onTestFinished(() => api.close());
  return api;
}

export function addNote(database: Database<Tables>, text = 'note'): Promise<unknown> {
  return database.insertInto('notes').values({ text, stars: 0 }).execute();
}

export async function notesIn(database: Database<Tables>): Promise<string[]> {
  const rows = await database.selectFrom('notes').select('text').orderBy('text').execute();
  return rows.map(({ text }) => text);
}

/** A promise that the test resolves, to hold a handler at a known point. */
export function gate(): Promise<void> & { open(): void } {
  let open!: () => void;
  return Object.assign(new Promise<void>((resolve) => (open = resolve)), { open });
}
