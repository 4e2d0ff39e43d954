import { describeApi } from '../../dispatch/api-description.js';
import type { Models } from '../../versions/models.js';
import type { DatedShape } from '../../versions/shape-table.js';
import { describeStep } from '../../versions/step.js';
import { Sampler, type Sample } from '../samples/sampler.js';
import { toWire } from '../samples/to-wire.js';
import { aimSamples } from './aim-samples.js';
import { Findings } from './findings.js';
import { passagesOf, type Passage } from './passages-of.js';
import type { VerifyFailure, VerifyReport } from './report.js';
import { verifySettings, type VerifyOptions } from './verify-settings.js';
import { shrink } from './shrink.js';
import { stationsOf } from './stations-of.js';
import { Trial, type Fault } from './trial.js';

interface Run {
  readonly models: Models;
  readonly sampler: Sampler;
  readonly findings: Findings;
}

/**
 * Converts valid requests of every version up, and valid responses down to every version, and judges each by the
 * rules where it arrives. It starts no plugin and calls no handler.
 */
export function verify(api: object, options: VerifyOptions = {}): VerifyReport {
  const { seed, runs } = verifySettings(options);
  const description = describeApi(api);
  const { models, versions } = description.history;
  const sides = (['request', 'response'] as const).map((side) => ({ side, bySource: passagesOf(description, side) }));
  const sampler = new Sampler(models, aimSamples(sides.flatMap(({ bySource }) => [...bySource.keys()])));
  const findings = new Findings(versions.map(({ version }) => version));
  let payloads = 0;

  for (const { side, bySource } of sides) {
    for (const [source, passages] of bySource) {
      const samples = sampler.of(source, side);
      const drawn = samples.draw({ seed, runs });
      for (const passage of passages) {
        for (const omission of samples.omissions) findings.omit(omission, passage.uses);
        tryPassage(passage, source, drawn, { models, sampler, findings });
        payloads += drawn.length;
      }
    }
  }
  const found = findings.list();
  return { ok: found.failures.length === 0, seed, runs, payloads, ...found };
}

function tryPassage(passage: Passage, source: DatedShape, samples: readonly Sample[], run: Run): void {
  const { side, uses } = passage;
  const { sampler, findings } = run;
  const stations = stationsOf(passage, run.models);
  const outcomeOf = ({ data }: Sample): Fault[] | 'refused' => new Trial(stations, side, sampler.judge, data).run();

  function describe(found: Fault, start: Sample): Omit<VerifyFailure, 'affected'> {
    let [fault, sample] = [found, start];
    const holds = (values: Sample['data']): boolean => {
      const smaller = sampler.accept(source, side, values);
      const outcome = smaller ? outcomeOf(smaller) : [];
      const same =
        outcome === 'refused' ? undefined : outcome.find(({ key, isExcused }) => key === found.key && !isExcused);
      if (smaller && same) [fault, sample] = [same, smaller];
      return same !== undefined;
    };
    holds(shrink(side === 'request' ? start.wire : start.data, holds));
    const { step, pointer, code, detail, converted } = fault;
    const { message = '', version = '' } = uses.at(-1) ?? {};
    const change = step === undefined ? null : describeStep(step);
    const payloads = { payload: sample.wire, ...(converted && { converted: toWire(converted) }) };
    return { change, side, message, version, ...payloads, pointer, code, detail };
  }

  let refused = 0;
  for (const sample of samples) {
    const outcome = outcomeOf(sample);
    if (outcome === 'refused') refused += 1;
    for (const fault of outcome === 'refused' ? [] : outcome) {
      if (fault.isExcused && fault.step) findings.excuse(fault.step);
      else findings.fail(fault.key, uses, () => describe(fault, sample));
    }
  }
  if (refused > 0 && refused === samples.length) {
    const reason = 'An "up" refused every request. Give the fields that it reads an example that it accepts.';
    findings.omit({ model: source.name, field: '*', reason }, uses);
  }
  for (const omission of sampler.unjudged(stations.at(-1)?.shape ?? source, side)) findings.omit(omission, uses);
}
