import {
  changelogOf,
  type ChangelogEntry,
  type ChangelogVersion,
  type Reached,
} from '../compatibility/changelog/changelog-of.js';
import type { DocumentedOptions } from '../compatibility/openapi/docs-options.js';
import { groupOf, inOrder } from '../compatibility/openapi/in-order.js';
import type { ApiDescription, DescribedMessage } from '../dispatch/api-description.js';
import type { Credentials } from '../dispatch/plugin.js';
import { httpSettings } from '../transports/http/http-options.js';

/** What became of a message in one version. */
export type Fate = 'absent' | 'added' | 'same' | 'changed' | 'breaking' | 'removed';

export interface MessageRow {
  readonly name: string;
  readonly group: string;
  readonly summary: string | undefined;
  /** One for each version, oldest first, with the message's name there. */
  readonly cells: readonly { readonly fate: Fate; readonly name: string | undefined }[];
}

export interface OverviewEntry extends Omit<ChangelogEntry, 'reaches'> {
  readonly reaches: readonly Omit<Reached, 'message'>[];
}

export interface OverviewVersion extends Omit<ChangelogVersion, 'entries'> {
  readonly entries: readonly OverviewEntry[];
}

/** All that the page shows beside the documents. It holds dates rather than statuses, so that it can be kept. */
export interface Overview {
  readonly title: string;
  readonly description: string | undefined;
  /** The endpoint's path. */
  readonly path: string;
  readonly versionHeader: string | undefined;
  readonly defaultVersion: string | undefined;
  readonly credentials: Credentials;
  /** Oldest first. */
  readonly versions: readonly OverviewVersion[];
  readonly messages: readonly MessageRow[];
}

export function overviewOf(
  description: ApiDescription<DocumentedOptions>,
  messages: readonly DescribedMessage[],
): Overview {
  const { title, history, defaultVersion, credentials = {}, http } = description;
  const { path, versionFrom } = httpSettings(http);
  const docs = http.docs || {};
  const changelog = changelogOf(description, messages).reverse();
  const reachedIn = changelog.map(({ entries }) => entries.flatMap(({ reaches }) => reaches));
  return {
    title,
    description: docs.description,
    path,
    versionHeader: versionFrom.headers[0],
    defaultVersion,
    credentials: { headers: credentials.headers, scheme: credentials.scheme },
    versions: changelog.map((version) => ({
      ...version,
      entries: version.entries.map((entry) => ({
        ...entry,
        reaches: entry.reaches.map(({ message, ...rest }) => rest),
      })),
    })),
    messages: inOrder(messages, docs).map((described) => {
      const names = changelog.map(({ version }) => history.exposures(described.message).get(version)?.name);
      const cells = names.map((name, at) => {
        const reached = reachedIn[at]?.filter(({ message }) => message === described.message) ?? [];
        return { fate: fateOf(names[at - 1] !== undefined, name !== undefined, reached), name };
      });
      const { name, summary } = described.declaration;
      return { name, group: groupOf(described), summary, cells };
    }),
  };
}

function fateOf(existed: boolean, exists: boolean, reached: readonly Reached[]): Fate {
  if (!exists) return existed ? 'removed' : 'absent';
  if (!existed) return 'added';
  if (reached.length === 0) return 'same';
  return reached.some(({ breaking }) => breaking) ? 'breaking' : 'changed';
}
