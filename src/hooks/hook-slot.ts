import type { Container } from '../container/container.js';
import type { AnyClass } from '../shapes/class.js';
import { ProjectError } from '../shapes/project-error.js';
import { isHook, type Hook } from './hook.js';

/** One place in a repository: a hook, or the class that it will be made from. */
export class HookSlot {
  /** The name that a config file gave, which the hook answers to as well as to its own. */
  alias: string | undefined = undefined;
  #hook: Hook | undefined;
  #shared = false;

  constructor(
    readonly source: Hook | AnyClass,
    private readonly container: Container,
  ) {
    if (typeof source !== 'function') this.#hook = source;
  }

  /** The hook, made now if need be. */
  get hook(): Hook {
    const hook = this.tryHook();
    if (hook) return hook;
    throw new ProjectError([
      `${this.source.name}:\n  It is no hook. Give it a "name" that is a string and an "invoke" method.`,
    ]);
  }

  /** The class, for as long as the hook has not been made. */
  get unmade(): AnyClass | undefined {
    return this.#hook === undefined && typeof this.source === 'function' ? this.source : undefined;
  }

  /** The hook, if it exists and the container will not dispose of it. */
  get owned(): Hook | undefined {
    return this.#shared ? undefined : this.#hook;
  }

  /** As `hook`, but `undefined` for a class whose instances turn out to be no hooks. */
  tryHook(): Hook | undefined {
    const { unmade } = this;
    if (unmade) {
      const { instance, shared } = this.container.makeLasting(unmade);
      this.#shared = shared;
      if (isHook(instance)) this.#hook = instance;
    }
    return this.#hook;
  }

  holds(hook: unknown): boolean {
    return this.#hook === hook;
  }

  /** Never makes the hook. */
  isOf(kind: AnyClass): boolean {
    const { source } = this;
    if (source === kind || this.#hook instanceof kind) return true;
    return typeof source === 'function' && source.prototype instanceof kind;
  }
}
