import { inspect } from 'node:util';
import { Container } from '../container/container.js';
import { disposeAll } from '../container/dispose-all.js';
import type { AnyClass } from '../shapes/class.js';
import { ProjectError } from '../shapes/project-error.js';
import { HookLoader } from './hook-loader.js';
import { compileSelector, type HookSelector } from './hook-selector.js';
import { HookSlot } from './hook-slot.js';
import { isHook, type Hook, type HookClass } from './hook.js';
import { ignoredNow, type Ignored } from './ignore-hooks.js';
import { looksLikeClass } from './looks-like-class.js';
import type { HookNames } from './pick-hooks.js';

type Addable<Args extends unknown[]> = Hook<Args> | HookClass<Args>;

/** Holds hooks in the order they were added. `Args` is the tuple of what their `invoke` is given. */
export class HookRepository<Args extends unknown[] = unknown[]> {
  readonly #lazy: boolean;
  readonly #container: Container;
  // Replaced, never changed, so a run is not disturbed by hooks that add or remove others.
  #slots: readonly HookSlot[] = [];
  #closedBecause: string | undefined;
  #disposal: Promise<void> | undefined;

  /** Classes are made through `container`: when they are added or, if `lazy`, when first invoked or fetched. */
  constructor({ lazy = false, container = new Container() }: { lazy?: boolean; container?: Container } = {}) {
    this.#lazy = lazy;
    this.#container = container;
  }

  /** How many hooks it holds, made or not. */
  get size(): number {
    return this.#slots.length;
  }

  /** Adds hooks, classes of hooks, or lists of them. A class that is added twice gives two hooks. */
  // The type parameter lets an object literal have members of its own.
  add<Given extends (Addable<Args> | readonly Addable<Args>[])[]>(...hooks: Given): this {
    this.#requireOpen('add');
    const slots = (hooks as unknown[]).flat().map((hook) => {
      if (looksLikeClass(hook) || isHook(hook)) return new HookSlot(hook, this.#container);
      throw new ProjectError([
        `hooks.add(${inspect(hook, { depth: 0 })}):\n  That is no hook. Give { name, invoke(...) }, or a class of such objects.`,
      ]);
    });
    if (!this.#lazy) for (const slot of slots) void slot.hook;
    this.#append(slots, 'add');
    return this;
  }

  /** Adds the hooks that a module or a folder's modules export, or those whose name matches. Resolves to how many. */
  async addFrom(source: string | URL | object, names?: HookNames): Promise<number> {
    this.#requireOpen('addFrom');
    return this.#append(await new HookLoader(this.#container, this.#lazy).fromModule(source, names), 'addFrom');
  }

  /** Adds the hooks of one repository in a JSON config file, unless it is disabled. Resolves to how many. */
  async load(file: string | URL, name = 'default'): Promise<number> {
    this.#requireOpen('load');
    return this.#append(await new HookLoader(this.#container, this.#lazy).fromConfig(file, name), 'load');
  }

  /** All hooks, or those that the selector picks. The hooks of a class are typed as that class. */
  get<H = Hook<Args>>(selector?: AnyClass<H> | HookSelector<Args>): NoInfer<H>[];
  get(...selector: unknown[]): unknown[] {
    const slots = selector.length === 0 ? this.#slots : this.#slots.filter(compileSelector(selector, 'hooks.get'));
    return slots.map((slot) => slot.hook);
  }

  /** Removes the hooks that any selector picks, without disposing of them. Returns how many. */
  remove(...selectors: HookSelector<Args>[]): number {
    this.#requireOpen('remove');
    const picks = compileSelector(selectors, 'hooks.remove');
    const before = this.size;
    this.#slots = this.#slots.filter((slot) => !picks(slot));
    return before - this.size;
  }

  /** Removes all hooks, without disposing of them. */
  clear(): void {
    this.#requireOpen('clear');
    this.#slots = [];
  }

  /** Runs the hooks one after the other, and stops at the first error. Resolves to how many ran. */
  invokeAll(...args: Args): Promise<number> {
    return this.#invokeInOrder(undefined, args);
  }

  /** Starts all hooks at once and waits for all. If any failed, rejects with an `AggregateError`. */
  async invokeAllInParallel(...args: Args): Promise<number> {
    const ignored = ignoredNow();
    const runs = this.#slots.map(async (slot) => {
      if (ignored?.(slot)) return false;
      await slot.hook.invoke(...args);
      return true;
    });
    const outcomes = await Promise.allSettled(runs);
    const errors = outcomes.flatMap((outcome): unknown[] => (outcome.status === 'rejected' ? [outcome.reason] : []));
    const ran = outcomes.filter((outcome) => outcome.status === 'rejected' || outcome.value).length;
    if (errors.length > 0) throw new AggregateError(errors, `${errors.length} of ${ran} hooks failed.`);
    return ran;
  }

  /** As `invokeAll`, for the hooks that the filter picks. */
  async invokeWhere(filter: HookSelector<Args>, ...args: Args): Promise<number> {
    return this.#invokeInOrder(compileSelector(filter, 'hooks.invokeWhere'), args);
  }

  /** As `invokeAll` or `invokeWhere`, if the condition holds. A function is asked once, with the hooks' arguments. */
  async invokeWhen(
    when: { condition: boolean | ((...args: Args) => boolean | Promise<boolean>); filter?: HookSelector<Args> },
    ...args: Args
  ): Promise<number> {
    const { condition, filter } = when;
    const picks = filter === undefined ? undefined : compileSelector(filter, 'hooks.invokeWhen');
    const holds = typeof condition === 'function' ? await condition(...args) : condition;
    return holds ? this.#invokeInOrder(picks, args) : 0;
  }

  /** Empties the repository for good, and disposes of its hooks, last added first, even if some fail. */
  async dispose(): Promise<void> {
    const hooks = new Set(this.#slots.map((slot) => slot.owned));
    this.#slots = [];
    this.#closedBecause = 'The repository has been disposed. Make a new one.';
    await (this.#disposal ??= disposeAll([...hooks]));
  }

  /** For `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  /**
   * Whether any hook is left once these are skipped.
   * @internal
   */
  hasBeyond(ignored: Ignored | undefined): boolean {
    return ignored === undefined ? this.#slots.length > 0 : !this.#slots.every(ignored);
  }

  /**
   * What would go wrong in making the lazy hooks that are not made yet.
   * @internal
   */
  faults(): string[] {
    return this.#container.lastingFaults(this.#slots.flatMap((slot) => slot.unmade ?? []));
  }

  /**
   * The hooks and classes as they were added, without making any.
   * @internal
   */
  get sources(): readonly (Hook | AnyClass)[] {
    return this.#slots.map((slot) => slot.source);
  }

  /**
   * Refuses all later changes, giving this reason.
   * @internal
   */
  seal(reason: string): void {
    this.#closedBecause ??= `The repository is sealed. ${reason}`;
  }

  async #invokeInOrder(picks: ((slot: HookSlot) => boolean) | undefined, args: Args): Promise<number> {
    const ignored = ignoredNow();
    let ran = 0;
    for (const slot of this.#slots) {
      if (ignored?.(slot) || picks?.(slot) === false) continue;
      const outcome = slot.hook.invoke(...args);
      if (outcome !== undefined) await Promise.resolve(outcome);
      ran++;
    }
    return ran;
  }

  #append(slots: readonly HookSlot[], method: string): number {
    // Again, as the repository may have been closed while files were read.
    this.#requireOpen(method);
    this.#slots = [...this.#slots, ...slots];
    return slots.length;
  }

  #requireOpen(method: string): void {
    if (this.#closedBecause !== undefined) throw new ProjectError([`hooks.${method}:\n  ${this.#closedBecause}`]);
  }
}
