import type { Container } from '../container/container.js';
import type { Registration } from '../container/registration.js';
import type { ServiceToken } from '../container/token.js';

const recordings = new WeakMap<Container, ((target: Container) => unknown)[]>();

/** A child container whose registrations `combinedContainer` can repeat without running a plugin again. */
export function recordedChild(parent: Container): Container {
  const child = parent.child();
  const [register, select] = [child.register.bind(child), child.select.bind(child)];
  const recording: ((target: Container) => unknown)[] = [];
  recordings.set(child, recording);

  child.register = (token: ServiceToken, given: object = {}) => {
    // `register` checks what it is given, and throws before anything is recorded.
    const registration = given as Registration<unknown>;
    register(token, registration);
    recording.push((target) => target.register(token, repeated(child, token, registration)));
    return child;
  };
  child.select = (token, choose) => {
    select(token, choose);
    recording.push((target) => target.select(token, choose));
    return child;
  };
  return child;
}

/** A child of `parent` with the registrations of these recorded containers, later ones winning. */
export function combinedContainer(parent: Container, parts: readonly { container: Container }[]): Container {
  const combined = parent.child();
  for (const { container } of parts) for (const repeat of recordings.get(container) ?? []) repeat(combined);
  return combined;
}

/** A singleton stays with the container that first had it: that is the one the plugin started, and will stop. */
function repeated(home: Container, token: ServiceToken, registration: Registration<unknown>): Registration<unknown> {
  if (!('lifetime' in registration) || registration.lifetime !== 'singleton') return registration;
  const { key } = registration;
  return { factory: () => home.resolve(token, key), lifetime: 'singleton', key };
}
