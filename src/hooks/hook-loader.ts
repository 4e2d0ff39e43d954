import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Container } from '../container/container.js';
import { disposeAll } from '../container/dispose-all.js';
import { ProjectError } from '../shapes/project-error.js';
import type { HookSlot } from './hook-slot.js';
import { importHooks } from './import-hooks.js';
import { pickHooks, type HookNames } from './pick-hooks.js';
import { readHookConfig } from './read-hook-config.js';

/** Finds hooks on disk for a repository. It gives all that were asked for, or every fault and none. */
export class HookLoader {
  constructor(
    private readonly container: Container,
    private readonly lazy: boolean,
  ) {}

  async fromModule(source: string | URL | object, names: HookNames | undefined): Promise<HookSlot[]> {
    const isPath = typeof source === 'string' || source instanceof URL;
    const slots: HookSlot[] = [];
    try {
      const exports = isPath ? await importHooks(pathOf(source, '.')) : Object.entries(source);
      slots.push(...(await pickHooks(exports, names, this.container)));
      this.#make(slots);
      return slots;
    } catch (cause) {
      return refuse([faultAt(`addFrom(${isPath ? source.toString() : 'a module'})`, cause)], slots, cause);
    }
  }

  async fromConfig(file: string | URL, repository: string): Promise<HookSlot[]> {
    const path = pathOf(file, '.');
    const slots: HookSlot[] = [];
    const faults: string[] = [];
    let firstCause: unknown;
    for (const { place, name, module } of await readHookConfig(path, repository)) {
      try {
        // The same file is used on Windows and elsewhere.
        const exports = await importHooks(pathOf(module.replaceAll('\\', '/'), dirname(path)));
        const found = await pickHooks(exports, name, this.container);
        for (const slot of found) slot.alias = name;
        slots.push(...found);
        this.#make(found);
      } catch (cause) {
        faults.push(faultAt(place, cause));
        firstCause ??= cause;
      }
    }
    return faults.length === 0 ? slots : refuse(faults, slots, firstCause);
  }

  #make(slots: readonly HookSlot[]): void {
    if (!this.lazy) for (const slot of slots) void slot.hook;
  }
}

function pathOf(location: string | URL, folder: string): string {
  return typeof location === 'string' && !location.startsWith('file:')
    ? resolve(folder, location)
    : fileURLToPath(location);
}

function faultAt(place: string, cause: unknown): string {
  return `${place}:\n  ${(cause instanceof Error ? cause.message : String(cause)).replaceAll('\n', '\n  ')}`;
}

async function refuse(faults: string[], slots: readonly HookSlot[], cause: unknown): Promise<never> {
  const made = slots.filter(({ source }) => typeof source === 'function').map((slot) => slot.owned);
  await disposeAll(made)?.catch((error: unknown) => faults.push(faultAt('Disposing of the hooks made so far', error)));
  throw new ProjectError(faults, { cause });
}
