import type { AnyClass, Class } from './class.js';
import { markAsOwn } from './own-copy.js';

export interface MessageOptions {
  /** A second way in beside `POST /api/{Message}`, such as `'GET /customers/{id}'`. */
  readonly route?: string;
  /** The status of a success. Defaults to 200, or to 204 without `returns`. */
  readonly status?: number;
  /** The heading that the docs list the message under. */
  readonly group?: string;
  readonly summary?: string;
  /** Makes credentials optional. If they are sent, they still count. */
  readonly anonymous?: boolean;
}

export interface MessageDeclaration extends MessageOptions {
  readonly name: string;
}

/** A DTO marked with `@Message`. `static returns` names the class of its answer. */
export type MessageClass<T extends object = object> = Class<T> & { readonly returns?: Class };

/** The fields of a model without its methods: any object of this shape will do where one is sent or returned. */
export type Data<T> = T extends Date
  ? T
  : T extends readonly (infer Item)[]
    ? readonly Data<Item>[]
    : T extends object
      ? { [Key in keyof T as T[Key] extends (...args: never[]) => unknown ? never : Key]: Data<T[Key]> }
      : T;

/** What a message is sent with. */
export type Payload<M extends MessageClass> = Data<InstanceType<M>>;

/** What a message is answered with: an instance of its `returns`, or nothing. */
export type Answer<M extends MessageClass> = M extends { readonly returns: Class<infer R> } ? R : void;

const declarations = new WeakMap<AnyClass, MessageDeclaration>();

/** Makes a DTO a message that callers can send under this name. */
export function Message(name: string, options: MessageOptions = {}): (message: Class) => void {
  return (message) => {
    markAsOwn(message);
    declarations.set(message, { ...options, name });
  };
}

/** What `@Message` said of this very class; a subclass does not inherit it. */
export function declarationOf(message: AnyClass): MessageDeclaration | undefined {
  return declarations.get(message);
}
