/** One cause for which a frozen version is no longer as it was released. */
export interface Finding {
  /**
   * `field`, `message` and `setting`: callers see something else. `conversion`: a released change converts
   * differently. `version`: the list of versions and the frozen files disagree. `fault`: the api does not start.
   */
  readonly kind: 'field' | 'message' | 'setting' | 'conversion' | 'version' | 'fault';
  /** The frozen versions that it concerns, oldest first. */
  readonly versions: readonly string[];
  readonly messages: readonly string[];
  readonly model?: string;
  readonly field?: string;
  /** What has changed, in sentences. */
  readonly text: string;
  /** What to do. A fault's text holds its own remedy. */
  readonly remedy?: string;
  /** The change to write in a new version, as TypeScript. */
  readonly change?: string;
}

/** What `check` found. */
export interface CheckResult {
  /** Whether there are no findings. */
  readonly ok: boolean;
  /** The versions that were compared, oldest first. */
  readonly frozen: readonly string[];
  /** The versions after them, which may still change. */
  readonly unreleased: readonly string[];
  readonly findings: readonly Finding[];
}
