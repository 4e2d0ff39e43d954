/** The DTOs and versions of the project that `keelson init` makes. */
export const sampleContracts = {
  'contracts/books.ts': `import { Type } from 'class-transformer';
import { IsInt, IsString, Length, Min, ValidateNested } from 'class-validator';
import { Message } from 'keelson/contracts';

// These classes describe the newest version only. Older ones are derived from migrations/.

export class Author {
  @IsString() @Length(1, 100) name!: string;
}

export class Book {
  @IsInt() @Min(1) id!: number;
  @IsString() @Length(1, 200) title!: string;
  @ValidateNested() @Type(() => Author) author!: Author;
}

@Message('AddBook', { route: 'POST /books', status: 201 })
export class AddBook {
  static readonly returns = Book;

  @IsString() @Length(1, 200) title!: string;
  @ValidateNested() @Type(() => Author) author!: Author;
}

@Message('GetBook', { route: 'GET /books/{id}' })
export class GetBook {
  static readonly returns = Book;

  @IsInt() @Min(1) id!: number;
}
`,

  'migrations/1.0.0.ts': `import { version } from 'keelson/contracts';

export default version('1.0.0', { released: '2025-01-01' });
`,

  'migrations/2.0.0.ts': `import { change, version } from 'keelson/contracts';
import { AddBook, Book } from '../contracts/books.js';

export default version('2.0.0', { released: '2025-06-01' }, [
  change([AddBook, Book], 'A book has a title, not a name.').renamed('name', 'title'),
]);
`,

  'migrations/index.ts': `import v1_0_0 from './1.0.0.js';
import v2_0_0 from './2.0.0.js';

export default [v1_0_0, v2_0_0];
`,
};
