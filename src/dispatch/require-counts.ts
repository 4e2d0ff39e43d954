import { ProjectError } from '../shapes/project-error.js';

/** Refuses numeric options that are not whole and positive, such as the NaN of an unset variable. */
export function requireCounts(plugin: string, options: Record<string, number | undefined>, max = 86_400_000): void {
  const faults = Object.entries(options)
    .filter(([, value]) => value !== undefined && !(Number.isInteger(value) && value >= 1 && value <= max))
    .map(([name, value]) => `${plugin}({ ${name}: ${value} }):\n  Give a whole number from 1 to ${max}.`);
  if (faults.length > 0) throw new ProjectError(faults);
}
