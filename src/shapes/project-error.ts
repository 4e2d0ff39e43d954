/** What is wrong with an author's project: every fault that was found, each with its place and remedy. */
export class ProjectError extends Error {
  override readonly name: string = 'ProjectError';
  readonly faults: readonly string[];

  constructor(faults: readonly string[], options?: ErrorOptions) {
    const distinct = [...new Set(faults)];
    const heading = distinct.length === 1 ? [] : [`The project has ${distinct.length} faults.`];
    super([...heading, ...distinct].join('\n\n'), options);
    this.faults = distinct;
  }
}
