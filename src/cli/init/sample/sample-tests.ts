/** The tests of the project that `keelson init` makes. */
export const sampleTests = {
  'test/books.test.ts': `import { createTestApi } from 'keelson/testing';
import { expect, onTestFinished, test } from 'vitest';
import { GetBook } from '../contracts/books.js';
import api from '../service/api.js';

/** A copy of the api with an empty shelf. It is called without a socket. */
function library() {
  const copy = createTestApi(api);
  onTestFinished(() => copy.close());
  return copy;
}

test('a book added in version 1.0.0 has a title in version 2.0.0', async () => {
  const { dispatch } = library();
  const author = { name: 'Jane Austen' };

  const added = await dispatch({ message: 'AddBook', version: '1.0.0', payload: { name: 'Emma', author } });
  expect(added).toMatchObject({ status: 201, body: { id: 1, name: 'Emma', author } });

  const found = await dispatch({ message: 'GetBook', version: '2.0.0', payload: { id: 1 } });
  expect(found).toMatchObject({ status: 200, body: { id: 1, title: 'Emma', author } });
});

test('an unknown book is not found', async () => {
  await expect(library().send(GetBook, { id: 1 })).rejects.toMatchObject({ status: 404, code: 'not_found' });
});
`,

  'test/contracts.test.ts': `import { testContracts } from 'keelson/testing';
import { describe } from 'vitest';
import api from '../service/api.js';

// "keelson check" and "keelson verify" as tests: no released version has changed, and every version converts.
describe('the contracts', () => testContracts(api));
`,
};
