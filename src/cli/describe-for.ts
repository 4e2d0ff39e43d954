import { Option, type Command } from 'commander';
import type { DocumentedOptions } from '../compatibility/openapi/docs-options.js';
import { publicMessages } from '../compatibility/openapi/public-messages.js';
import type { ApiDescription, DescribedMessage } from '../dispatch/api-description.js';
import type { History } from '../versions/history.js';

export interface AudienceOptions {
  readonly api: string;
  readonly tenant?: string;
  readonly allTenants?: true;
}

/** What is printed gets published, so tenants' own messages are in it only on request. */
export function audienceOptions(): Option[] {
  return [
    new Option('--tenant <name>', "include this tenant's own messages").conflicts('allTenants'),
    new Option('--all-tenants', "include every tenant's own messages"),
  ];
}

/** Loads the project, and gives its description with the messages that the options ask for. */
export async function describeFor({ api, tenant, allTenants }: AudienceOptions): Promise<{
  description: ApiDescription<DocumentedOptions>;
  messages: readonly DescribedMessage[];
}> {
  const { loadApi } = await import('./load-api.js');
  const { describeApi } = await import('../dispatch/api-description.js');
  const description = describeApi<DocumentedOptions>((await loadApi(api)).api);
  if (tenant === undefined)
    return { description, messages: allTenants ? description.messages : publicMessages(description) };
  const messages = await description.messagesFor({ id: tenant, tenant });
  if (messages.every(({ audiences }) => audiences === undefined))
    console.error(`The tenant "${tenant}" has no messages of its own.`);
  return { description, messages };
}

/** The version that an argument names, with or without a `v`; anything else is a wrong call. */
export function exactVersion({ versions, newest }: History, named: string, command: Command): string {
  const known = versions.map(({ version }) => version);
  const version = named === 'latest' ? newest : named.replace(/^v/i, '');
  if (!known.includes(version)) command.error(`There is no version "${named}". Name one of ${known.join(', ')}.`);
  return version;
}
