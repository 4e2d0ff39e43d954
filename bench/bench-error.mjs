/** A reason to stop that is told in words, without a stack. */
export class BenchError extends Error {}
