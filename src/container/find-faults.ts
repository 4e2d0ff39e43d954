import { captiveCause, cycleCause, faultAt, holderIn, missingCause, nameOf, type Chain, type Link } from './chain.js';
import type { MayBeProvided } from './may-be-provided.js';
import { parametersOf } from './parameters-of.js';
import type { Registry } from './registry.js';
import type { Service } from './service.js';

/** A service as one registry sees it: the same class can have other dependencies in a child. */
interface Step extends Service {
  readonly service: Service;
  readonly registry: Registry;
}

/**
 * What would go wrong in making these services, found without making any. A factory cannot be seen into, so it is
 * judged when it runs. With `mayBeProvided`, an unregistered token that a request could provide is let pass.
 */
export function findFaults(registry: Registry, services: readonly Service[], mayBeProvided: MayBeProvided): string[] {
  const first = new Inspection(mayBeProvided, registry, services);
  if (first.faults.size === 0) return [];
  // Once more, from the services that nothing depends on, so that each fault has its whole chain.
  const outermost = services.filter((service) => !first.needed.has(service));
  return [...new Inspection(mayBeProvided, registry, [...outermost, ...services]).faults.values()];
}

class Inspection {
  /** By what is at fault, so that each is told once however many chains lead to it. */
  readonly faults = new Map<string, string>();
  readonly needed = new Set<Service>();
  readonly #visited = new Set<string>();
  readonly #ids = new Map<unknown, number>();
  readonly #chain: Step[] = [];

  constructor(
    private readonly mayBeProvided: MayBeProvided,
    registry: Registry,
    services: readonly Service[],
  ) {
    for (const service of services) this.#visit(service, registry);
  }

  #visit(service: Service, from: Registry): void {
    const chain = this.#chain;
    const registry = service.lifetime === 'singleton' ? (from.ownerOf(service) ?? from) : from;
    const holder = chain.findLast((step) => step.lifetime === 'singleton');
    if (chain.length > 0) this.needed.add(service);

    const start = chain.findIndex((step) => step.service === service && step.registry === registry);
    if (start >= 0) {
      const members = chain.slice(start).map((step) => this.#identify(step.service));
      this.#report(members.sort().join(), [...chain, service], cycleCause);
    } else if (holder && service.lifetime === 'scoped') {
      this.#report(this.#identify(holder.service, service), [...chain, service], captiveCause(holder, service));
    } else {
      const visit = this.#identify(service, registry, service.lifetime === 'singleton' ? undefined : holder?.service);
      if (this.#visited.has(visit)) return;
      this.#visited.add(visit);
      chain.push({ ...service, service, registry });
      this.#visitDependencies(service, registry);
      chain.pop();
    }
  }

  #visitDependencies(service: Service, registry: Registry): void {
    const { token, source } = service;
    if (source.kind === 'selected') {
      const keys = registry.keysOf(token);
      for (const key of keys) this.#follow({ token, key }, service, registry);
      if (keys.length > 0) return;
      const cause = `There is nothing to select from. Add container.register(${nameOf(token)}, { use, key }) for each choice.`;
      this.#report(this.#identify(service), this.#chain, cause);
    } else if (source.kind === 'class') {
      for (const parameter of parametersOf(source.use)) {
        if (parameter.kind === 'service')
          this.#follow({ token: parameter.token, key: parameter.key }, service, registry);
        if (parameter.kind === 'fault') this.#report(this.#identify(source.use), this.#chain, parameter.cause);
      }
    }
  }

  #follow(link: Link, from: Service, registry: Registry): void {
    const service = registry.find(link.token, link.key);
    if (service) return this.#visit(service, registry);
    const keys = registry.keysOf(link.token);
    const { mayBeProvided } = this;
    const isOpen = typeof mayBeProvided === 'function' ? mayBeProvided(link.token) : mayBeProvided;
    if (isOpen && link.key === undefined && holderIn(this.#chain) === undefined) return;
    const asker = from.source.kind === 'class' ? from.source.use : from;
    this.#report(this.#identify(asker, link.token), [...this.#chain, link], missingCause(link, keys));
  }

  #report(culprit: string, chain: Chain, cause: string): void {
    const id = `${culprit} ${cause}`;
    if (!this.faults.has(id)) this.faults.set(id, faultAt(chain, cause));
  }

  /** Names do not tell classes apart, so each thing met gets a number. */
  #identify(...things: unknown[]): string {
    for (const thing of things) if (!this.#ids.has(thing)) this.#ids.set(thing, this.#ids.size);
    return things.map((thing) => this.#ids.get(thing)).join(':');
  }
}
