import { entryOf } from '../../shapes/entry-of.js';
import type { DatedShape, ShapeTable } from '../shape-table.js';
import type { Converter, ConverterOf } from './operations.js';
import { planConversion } from './plan-conversion.js';
import type { Mode, Plan } from './plan.js';

export type PlanCompiler = (
  plan: Plan,
  from: DatedShape,
  to: DatedShape,
  mode: Mode,
  converterOf: ConverterOf,
) => Converter;

/** Compiles each conversion once, on first use. Versions that share a shape share its converter. */
export function cachedConverters(shapes: ShapeTable, compilePlan: PlanCompiler): ConverterOf {
  const compiled = new Map<DatedShape, Map<DatedShape, Map<string, Converter>>>();
  const converterOf = (anyFrom: DatedShape, anyTo: DatedShape, mode: Mode): Converter => {
    const [from, to] = [shapes.at(anyFrom.timeline, anyFrom.state), shapes.at(anyTo.timeline, anyTo.state)];
    const byTarget = entryOf(compiled, from, () => new Map<DatedShape, Map<string, Converter>>());
    const byMode = entryOf(byTarget, to, () => new Map<string, Converter>());
    return entryOf(byMode, `${mode.side} ${mode.input} ${mode.output}`, () =>
      compilePlan(planConversion(shapes, from, to, mode), from, to, mode, converterOf),
    );
  };
  return converterOf;
}
