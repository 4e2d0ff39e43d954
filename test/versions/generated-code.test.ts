import 'reflect-metadata';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { Expose } from 'class-transformer';
import { IsIn } from 'class-validator';
import { expect, it } from 'vitest';
import { cachedConverters } from '../../src/versions/conversion/converters.js';
import { generatedCode } from '../../src/versions/generated/generated-code.js';
import { History } from '../../src/versions/history.js';
import { dto, first } from '../shapes/dto.js';

it.each(['"]; throw 1; //', '\\', '\u2028`${1}`', '__proto__', 'constructor'])('takes the name %j as text', (name) => {
  const model = dto({ value: [Expose({ name }), IsIn([name])] });
  const { shapes } = new History([first]).models;
  const [shape, generated] = [shapes.of(model), generatedCode()];
  const text = JSON.stringify({ [name]: name });
  const data = generated.readerOf(shape)(JSON.parse(text), true);
  const convert = cachedConverters(shapes, generated.compilePlan);
  const instance = convert(shape, shape, { side: 'request', input: 'data', output: 'instance' })(data);
  expect(instance.value).toBe(name);
  expect(JSON.stringify(convert(shape, shape, { side: 'response', input: 'object', output: 'wire' })(instance))).toBe(
    text,
  );
});

it('serves without it where the runtime forbids generating code', async () => {
  const script = `
    import { IsInt } from 'class-validator';
    import { generatedCode } from './dist/versions/generated/generated-code.js';
    import { History } from './dist/versions/history.js';
    import { Message, version } from './dist/contracts.js';
    class Count {}
    IsInt()(Count.prototype, 'n');
    Message('Count')(Count);
    const history = new History([version('1.0.0', { released: '2025-01-01' })], generatedCode());
    console.log(generatedCode(), history.edition(Count, '1.0.0').decode({ body: { n: 1 } }, { maxErrors: 1 }));`;
  const flags = ['--disallow-code-generation-from-strings', '--input-type=module', '--eval', script];
  expect((await promisify(execFile)(process.execPath, flags)).stdout).toBe('undefined Count { n: 1 }\n');
});
