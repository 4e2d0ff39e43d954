import type { ApiDescription } from '../../dispatch/api-description.js';
import { ancestry } from '../../shapes/class.js';
import type { HttpOptions } from '../../transports/http/http-options.js';
import type { DatedShape } from '../../versions/shape-table.js';
import { arrange, hoist } from '../draft/arrange.js';
import type { Proposal } from '../draft/proposal.js';
import { showing } from '../draft/scope.js';
import { survey } from '../draft/survey.js';
import { writeChanges } from '../draft/write-changes.js';
import type { FrozenVersion } from '../frozen/frozen-version.js';
import { compareReleased } from './compare-released.js';
import { conversionFindings } from './conversion-findings.js';
import type { Finding } from './finding.js';
import { settingFindings } from './setting-findings.js';
import { versionFindings } from './version-findings.js';

/** Everything in which the api departs from these frozen versions. `folder` is where they lie, for remedies. */
export function findChanges(
  description: ApiDescription<HttpOptions>,
  released: readonly FrozenVersion[],
  folder: string,
): Finding[] {
  const { history } = description;
  const comparisons = compareReleased(description, released);
  const { proposals, obstacles, models } = survey(description, comparisons, (_, guess) => guess);
  const hoisted = hoist(proposals, models);
  const changed = new Set(hoisted.flatMap(({ model, names }) => (names.length > 0 ? [model] : [])));
  const isExplained = ({ timeline }: DatedShape): boolean =>
    [...history.models.shapes.timelines.reachableFrom(timeline)].some(
      ({ model, faults }) =>
        faults.length > 0 ||
        ancestry(model).some((one) => changed.has(one)) ||
        obstacles.some((finding) => finding.model === model.name),
    );
  const order = history.versions.map(({ version }) => version);
  return [
    ...versionFindings(history, released, folder),
    ...settingFindings(description, released),
    ...hoisted.map((proposal) => findingFor(proposal, order)),
    ...obstacles,
    ...conversionFindings(history, comparisons, isExplained),
  ];
}

function findingFor(proposal: Proposal, order: readonly string[]): Finding {
  const { model, names, text, versions, messages } = proposal;
  const { classes, changes } = writeChanges(arrange([proposal]), showing);
  return {
    kind: names.length > 0 ? 'field' : 'message',
    versions: order.filter((version) => versions.has(version)),
    messages: [...messages].sort(),
    ...(names.length > 0 && { model: model.name, field: names[0] }),
    text,
    remedy: 'Undo it, or state it in a new version. "keelson draft" writes this:',
    change: [...classes, ...changes.map((change) => change.replaceAll('\n  ', '\n'))].join('\n'),
  };
}
