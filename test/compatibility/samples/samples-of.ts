import { version } from 'keelson/contracts';
import type { SampleOptions } from '../../../src/compatibility/samples/sample-options.js';
import { Sampler, type Samples } from '../../../src/compatibility/samples/sampler.js';
import type { Class } from '../../../src/shapes/class.js';
import type { Side } from '../../../src/shapes/shape.js';
import { History } from '../../../src/versions/history.js';

export function samplesOf(model: Class, side: Side = 'request', options?: SampleOptions): Samples {
  const history = new History([version('1.0.0', { released: '2025-01-01' })]);
  return new Sampler(history.models, options).of(history.shape(model, '1.0.0'), side);
}

/** A model whose one field, `value`, has these decorators. */
export function modelWith(...decorators: PropertyDecorator[]): Class {
  class Model {}
  for (const decorate of decorators) decorate(Model.prototype, 'value');
  return Model;
}
