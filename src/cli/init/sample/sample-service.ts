/** The handlers and api of the project that `keelson init` makes. */
export const sampleService = {
  'service/api.ts': `import { createApi } from 'keelson';
import versions from '../migrations/index.js';
import { AddBookHandler, GetBookHandler } from './book-handlers.js';
import { Shelf } from './shelf.js';

export default createApi({
  title: 'Library',
  versions,
  handlers: [AddBookHandler, GetBookHandler],
  services(container) {
    container.register(Shelf, { use: Shelf, lifetime: 'singleton' });
  },
});

/** The request that "keelson serve" prints, in the words of version 1.0.0. */
export function example(url: string): string {
  const book = JSON.stringify({ name: 'Emma', author: { name: 'Jane Austen' } });
  return \`curl \${url}/books -H 'Api-Version: 1.0.0' -H 'Content-Type: application/json' -d '\${book}'\`;
}
`,

  'service/book-handlers.ts': `import { Handles, Problem } from 'keelson';
import { AddBook, GetBook, type Book } from '../contracts/books.js';
import { Shelf } from './shelf.js';

// A handler sees the newest DTOs, whichever version its caller speaks.

@Handles(AddBook)
export class AddBookHandler {
  constructor(private readonly shelf: Shelf) {}

  handle(book: AddBook): Book {
    return this.shelf.add(book);
  }
}

@Handles(GetBook)
export class GetBookHandler {
  constructor(private readonly shelf: Shelf) {}

  handle({ id }: GetBook): Book {
    const book = this.shelf.find(id);
    if (book === undefined) throw new Problem({ status: 404, code: 'not_found', detail: \`There is no book \${id}.\` });
    return book;
  }
}
`,

  'service/shelf.ts': `import type { Book } from '../contracts/books.js';

/** Keeps books in memory. Put your database here. */
export class Shelf {
  private readonly books = new Map<number, Book>();

  add(details: Omit<Book, 'id'>): Book {
    const book = { ...details, id: this.books.size + 1 };
    this.books.set(book.id, book);
    return book;
  }

  find(id: number): Book | undefined {
    return this.books.get(id);
  }
}
`,
};
