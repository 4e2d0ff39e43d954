import { createApi, Handles, Message, version, type Api } from 'keelson';
import type { Class } from '../../../src/shapes/class.js';
import type { MessageClass } from '../../../src/shapes/message.js';

type Changes = NonNullable<Parameters<typeof version>[2]>;

export function handlerOf(message: Class): Class {
  class Handler {
    handle(): never {
      throw new Error('No handler may run.');
    }
  }
  Handles(message as MessageClass)(Handler);
  return Handler;
}

/** 1.0.0, then 2.0.0 and so on with these changes. */
export function versionsWith(...changes: Changes[]) {
  const later = changes.map((list, at) => version(`${at + 2}.0.0`, { released: `${2021 + at}-01-01` }, list));
  return [version('1.0.0', { released: '2020-01-01' }), ...later];
}

/** An api whose one message, Send, is this model. */
export function taking(model: Class, ...changes: Changes[]): Api {
  Message('Send')(model);
  return createApi({ title: 'Test', versions: versionsWith(...changes), handlers: [handlerOf(model)] });
}

/** An api whose one message, Get, answers with this model. */
export function returning(model: Class, ...changes: Changes[]): Api {
  @Message('Get')
  class Get {
    static readonly returns = model;
  }
  return createApi({ title: 'Test', versions: versionsWith(...changes), handlers: [handlerOf(Get)] });
}
