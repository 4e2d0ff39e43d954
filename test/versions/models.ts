import { Type } from 'class-transformer';
import * as v from 'class-validator';
import { version } from 'keelson';
import { dto, first } from '../shapes/dto.js';

export const chain = (...lists) => [
  first,
  ...lists.map((changes, at) => version(`${at + 2}.0.0`, { released: '2025-02-01' }, changes)),
];
export const text = () => [v.IsString()];
export const one = (model) => [v.ValidateNested(), Type(() => model)];
export const many = (model) => [v.ValidateNested({ each: true }), Type(() => model)];
export const either = (property, branches) => [
  v.ValidateNested(),
  Type(() => Object, {
    discriminator: { property, subTypes: Object.entries(branches).map(([name, value]) => ({ name, value })) },
    keepDiscriminatorProperty: true,
  }),
];
export const echo = (fields, options = {}) => {
  const model = dto(fields, options);
  return Object.assign(model, { returns: model });
};
