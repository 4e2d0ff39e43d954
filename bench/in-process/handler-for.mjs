import { Handles } from 'keelson';

/** A handler class that answers a message with a function. */
export function handlerFor(message, answer) {
  class Handler {
    handle(request) {
      return answer(request);
    }
  }
  Handles(message)(Handler);
  return Handler;
}
