import type { NewJob } from './job-maker.js';

/** How many jobs there are, over all instances. */
export interface JobCounts {
  readonly waiting: number;
  readonly running: number;
  /** Waiting for their next attempt, or for a newer worker. */
  readonly delayed: number;
  readonly dead: number;
}

/** Where jobs wait, and what runs them: Redis or, without it, this process. */
export interface Backlog {
  /** Whether jobs outlive this process, and other processes can run them. */
  readonly isShared: boolean;
  open(): Promise<void>;
  add(job: NewJob): Promise<void>;
  counts(): Promise<JobCounts>;
  /** Begins to run jobs, unless it does already. */
  work(): Promise<void>;
  /** Finishes the jobs in hand. */
  stopWorking(): Promise<void>;
  close(): Promise<void>;
}
