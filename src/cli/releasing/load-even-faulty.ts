import { descriptionKey } from '../../dispatch/api-description.js';
import { ProjectError } from '../../shapes/project-error.js';
import { loadApi } from '../load-api.js';

/** The project's api or, where `createApi` refused it, the error that can describe it in its place. */
export async function loadEvenFaulty(file: string): Promise<object> {
  try {
    return (await loadApi(file)).api;
  } catch (error) {
    const faulty = faultyApiIn(error);
    if (faulty === undefined) throw error;
    return faulty;
  }
}

/** An edit to a DTO often keeps the api from starting, and that is just when it must be compared. */
export function faultyApiIn(error: unknown): ProjectError | undefined {
  if (!(error instanceof ProjectError) || !(error.cause instanceof Error)) return undefined;
  const describe: unknown = Reflect.get(error.cause, descriptionKey);
  return describe === undefined
    ? undefined
    : Object.defineProperty(error, descriptionKey, { value: describe, configurable: true });
}
