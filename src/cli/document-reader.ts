import type { Command } from 'commander';
import semver from 'semver';
import { openApiDocument } from '../compatibility/openapi/openapi-document.js';
import { readDocument } from '../compatibility/read-document.js';
import { describeFor, exactVersion, type AudienceOptions } from './describe-for.js';
import { isFile } from './loader/source-for.js';

/** Whether an argument names a version. A file of that name wins. */
function namesVersion(argument: string): boolean {
  return (
    (argument === 'latest' || semver.valid(argument.replace(/^V/, 'v')) !== null) &&
    !/\.(json|ya?ml)$/i.test(argument) &&
    !isFile(argument)
  );
}

/** Reads the document that each argument names. The project is loaded only if one of them is a version. */
export async function documentReader(
  names: readonly string[],
  options: AudienceOptions,
  command: Command,
): Promise<(argument: string) => unknown> {
  if (!names.some(namesVersion)) return readDocument;
  // Between two versions nothing is published, and a tenant's message can break like any other.
  const areBoth = names.every(namesVersion);
  const { description, messages } = await describeFor({ ...options, ...(areBoth && { allTenants: true }) });
  return (argument) => {
    if (!namesVersion(argument)) return readDocument(argument);
    const document = openApiDocument(description, exactVersion(description.history, argument, command), messages);
    // A version in the server's URL is how the version is named, and no difference between two of them.
    return areBoth ? { ...document, servers: [] } : document;
  };
}
