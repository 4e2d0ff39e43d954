import { isInheritedKey, setValue, valueAt } from '../../shapes/values.js';

/**
 * Collects one function's source. Values reach it by reference and names only as escaped literals, so nothing that an
 * author or a caller wrote is ever read as code.
 */
export class FunctionWriter {
  readonly #lines: string[] = [];
  readonly #constants = new Map<unknown, string>();
  #variables = 0;

  /** The name under which the function sees a value. */
  constant(value: unknown): string {
    const name = this.#constants.get(value) ?? `c${this.#constants.size}`;
    this.#constants.set(value, name);
    return name;
  }

  /** Declares a variable, and gives its name. */
  variable(expression = 'undefined'): string {
    const name = `v${this.#variables++}`;
    this.line(`let ${name} = ${expression};`);
    return name;
  }

  line(source: string): void {
    this.#lines.push(source);
  }

  get(object: string, key: string): string {
    const literal = JSON.stringify(key);
    return isInheritedKey(key) ? `${this.constant(valueAt)}(${object}, ${literal})` : `${object}[${literal}]`;
  }

  /** Sets a key, unless the value is undefined. */
  set(object: string, key: string, value: string): void {
    const literal = JSON.stringify(key);
    const assignment =
      key === '__proto__'
        ? `${this.constant(setValue)}(${object}, ${literal}, ${value})`
        : `${object}[${literal}] = ${value}`;
    this.line(`if (${value} !== undefined) ${assignment};`);
  }

  /** A test for an object that can be a model. */
  isModel(value: string): string {
    return `(typeof ${value} === "object" && ${value} !== null && !Array.isArray(${value}) && !(${value} instanceof Date))`;
  }

  /** Calls a function that is made on first use, as a model may hold itself. */
  lazy(make: () => unknown): string {
    const cell = this.constant({ made: undefined, make });
    return `(${cell}.made ??= ${cell}.make())`;
  }

  compile<Made>(parameters: string): Made {
    const constants = [...this.#constants.values()].map((name, at) => `const ${name} = constants[${at}];`);
    const source = `"use strict"; ${constants.join(' ')} return function (${parameters}) {\n${this.#lines.join('\n')}\n};`;
    // The caller wrote the body, and so knows the function's type.
    // eslint-disable-next-line @typescript-eslint/no-implied-eval
    const factory = new Function('constants', source) as (constants: unknown[]) => Made;
    return factory([...this.#constants.keys()]);
  }
}
