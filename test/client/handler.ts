import { Handles, type MessageClass, type RequestContext } from 'keelson';

/** A handler class from a function. */
export function handler<M extends MessageClass>(
  message: M,
  handle: (request: InstanceType<M>, context: RequestContext) => unknown,
  versions?: string,
) {
  const made = class {
    handle(request: InstanceType<M>, context: RequestContext) {
      return handle(request, context);
    }
  };
  Handles(message, { versions })(made as never);
  return made as never;
}
