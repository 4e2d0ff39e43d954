import { Allow, IsArray, IsBoolean, IsInt, IsNumber, IsOptional, IsString } from 'class-validator';
import { change, createApi, Handles, Message, Problem, version, type Plugin, type RequestContext } from 'keelson';
import { onTestFinished } from 'vitest';

export class Book {
  @IsOptional() @IsString() id?: string;
  @IsOptional() @IsString() title?: string;
  @IsOptional() @IsInt() pages?: number;
  @IsOptional() @IsNumber() weight?: number;
  @IsOptional() @IsBoolean() lent?: boolean;
  @IsOptional() @IsArray() @IsString({ each: true }) tags?: string[];
  @IsOptional() @Allow() notes?: unknown;
}

@Message('Echo')
class Echo extends Book {
  static readonly returns = Book;
}

@Message('GetBook', { route: 'GET /books/{id}' })
class GetBook extends Book {
  static readonly returns = Book;
}

@Message('PutBook', { route: 'PUT /books/{id}', status: 201 })
class PutBook extends Book {
  static readonly returns = Book;
}

@Message('GetNewest', { route: 'GET /books/newest' })
class GetNewest {
  static readonly returns = Book;
}

@Message('Note', { route: 'POST /notes' })
class Note {
  @IsString() text!: string;
}

@Message('Secret', { route: 'GET /secret' })
class Secret {}

type Options = Partial<Parameters<typeof createApi>[0]>;

/** A small API in three versions. `onNote` is the whole handler of `Note`, so that a test can say what happens. */
export function library(options: Options = {}, onNote: (text: string, context: RequestContext) => unknown = () => {}) {
  const echoes = [Echo, GetBook, PutBook].map((message) => {
    @Handles(message)
    class EchoHandler {
      handle(book: Book): Book {
        return book;
      }
    }
    return EchoHandler;
  });

  @Handles(GetNewest)
  class GetNewestHandler {
    handle(): Book {
      return { title: 'The newest' };
    }
  }

  @Handles(Note)
  class NoteHandler {
    async handle({ text }: Note, context: RequestContext): Promise<void> {
      await onNote(text, context);
    }
  }

  const errors: string[] = [];
  const api = createApi({
    title: 'Library',
    versions: [
      version('1.0.0', {
        released: '2025-01-01',
        deprecated: '2026-06-01',
        sunset: '2096-06-01',
        link: 'https://example.com/upgrade',
      }),
      version('1.1.0', { released: '2025-02-01' }, [change(Book, 'Books can be lent.').added('lent')]),
      version('2.0.0', { released: '2025-03-01' }, [change(Book, 'A book has a title.').renamed('name', 'title')]),
    ],
    handlers: [...echoes, GetNewestHandler, NoteHandler],
    defaultVersion: 'latest',
    logger: { info() {}, warn() {}, error: (_fields, text) => void errors.push(text) },
    ...options,
  });
  onTestFinished(() => api.close());
  return { api, errors };
}

/** The library, listening until the test ends. */
export async function serveLibrary(...settings: Parameters<typeof library>) {
  const made = library(...settings);
  return { ...made, ...(await made.api.listen({ port: 0 })) };
}

export function plugin(register: Plugin['register']): Plugin {
  return { name: 'test', register };
}

@Handles(Secret)
class SecretHandler {
  handle(): void {}
}

/** Callers name themselves in `X-User`, and only `ada` has the message `Secret`. */
export const withTenants: Options = {
  plugins: [
    plugin((host) =>
      host.authenticate((context) => {
        const id = context.header('X-User');
        if (id === 'nobody') throw new Problem({ status: 401, code: 'unauthorized' });
        return id === undefined ? undefined : { id, tenant: id };
      }),
    ),
  ],
  tenants: { ada: { plugins: [{ name: 'secret', register: (host) => host.handle(SecretHandler) }] } },
};
