import { misfit, scalarTestOf } from '../../shapes/misfit.js';
import { isNested, type Values } from '../../shapes/shape.js';
import { compileStart, convertValue, itemConverterOf, responseTransforms } from '../conversion/compile-plan.js';
import { aliasesOf, compileResultCheck } from '../conversion/hand-written.js';
import type { Converter, ConverterOf } from '../conversion/operations.js';
import type { Call, Mode, Output, Plan, Source } from '../conversion/plan.js';
import { resultKeys } from '../conversion/planner.js';
import type { DatedShape } from '../shape-table.js';
import { FunctionWriter } from './function-writer.js';

/** Writes a plan as one function. It throws wherever the plan fails, and leaves the explaining to the closures. */
export function generateConverter(
  plan: Plan,
  _: DatedShape,
  to: DatedShape,
  mode: Mode,
  converterOf: ConverterOf,
): Converter {
  const out = new FunctionWriter();
  const writing = { out, mode, converterOf, records: ['input'] };
  for (const call of plan.calls) writeCall(writing, call);
  const isInstance = mode.output === 'instance';
  const target = out.variable(isInstance ? `new ${out.constant(to.model)}()` : '{}');
  for (const output of plan.outputs) {
    const { field } = output;
    if (isInstance && field.computed) continue;
    const value = writeOutput(writing, output);
    const transform = responseTransforms(field, mode);
    if (transform !== undefined) out.line(`${value} = ${out.constant(transform)}(${value}, input);`);
    out.set(target, isInstance ? field.property : field.name, value);
  }
  out.line(`return ${target};`);
  return out.compile<(input: Values) => Values>('input');
}

interface Writing {
  readonly out: FunctionWriter;
  readonly mode: Mode;
  readonly converterOf: ConverterOf;
  /** The variable that holds each record. */
  readonly records: string[];
}

function writeCall(writing: Writing, call: Call): void {
  const { out, mode, records } = writing;
  if (typeof call.run !== 'function') out.line('throw undefined;');
  const argument = out.variable('{}');
  const aliases = aliasesOf(call);
  for (const input of call.inputs) {
    const value = writeOutput(writing, input);
    out.set(argument, input.field.name, value);
    if (aliases.includes(input.field)) out.set(argument, input.field.property, value);
  }
  const result = out.variable(`${out.constant(call.run)}(${argument})`);
  const fits = call.results.flatMap((field) =>
    resultKeys(field, call.direction).map((key) => {
      if (isNested(field.type)) return 'false';
      const test = scalarTestOf(field) ?? ((value: unknown) => misfit(field, value, mode.side) === undefined);
      const value = out.get(result, key);
      return `(${value} === undefined ? !(${JSON.stringify(key)} in ${result}) : ${out.constant(test)}(${value}))`;
    }),
  );
  const isFine = [out.isModel(result), `${result}.then === undefined`, ...fits].join(' && ');
  out.line(`if (!(${isFine})) ${out.constant(compileResultCheck(call, mode.side))}(${result}, ${argument});`);
  records.push(argument, result);
}

function writeOutput(writing: Writing, { field, sources, ifMissing }: Output): string {
  const { out } = writing;
  const value = out.variable();
  for (const source of sources) {
    out.line(`if (${value} === undefined) {`);
    writeSource(writing, source, value);
    out.line('}');
  }
  if (ifMissing !== undefined) {
    out.line(`if (${value} === undefined${field.nullable ? '' : ` || ${value} === null`}) throw undefined;`);
  }
  return value;
}

function writeSource({ out, mode, converterOf, records }: Writing, source: Source, value: string): void {
  const { start, operations } = source;
  const record = start.kind === 'read' && !start.field.computed ? records[start.record] : undefined;
  const read =
    start.kind === 'read' && record !== undefined
      ? out.get(record, start.key)
      : `${out.constant(compileStart(start, mode))}(input, [${records.join(', ')}])`;
  out.line(`${value} = ${read};`);

  const convert = itemConverterOf(source, mode, converterOf);
  if (convert === undefined) return;
  const anyValue = (one: string): string => `${out.constant(convertValue)}(${one}, ${out.constant(convert)})`;
  const [only, ...more] = operations;
  if (only?.kind !== 'advance' || more.length > 0 || only.from.kind !== 'model' || only.to.kind !== 'model') {
    return out.line(`${value} = ${anyValue(value)};`);
  }
  // A call of its own for each nested model lets the engine inline it.
  const [from, to] = [only.from.model, only.to.model];
  const model = out.lazy(() => converterOf(from, to, { side: mode.side, input: only.input, output: only.output }));
  const item = (one: string): string =>
    `${out.isModel(one)} && !(${one} instanceof Set) ? ${model}(${one}) : ${anyValue(one)}`;
  out.line(`if (Array.isArray(${value})) { const items = [];`);
  out.line(`for (let at = 0; at < ${value}.length; at++) { const item = ${value}[at]; items.push(${item('item')}); }`);
  out.line(`${value} = items; } else ${value} = ${item(value)};`);
}
