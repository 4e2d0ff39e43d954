import { Option, type Command } from 'commander';
import { apiOption } from '../api-option.js';
import { audienceOptions, describeFor, exactVersion, type AudienceOptions } from '../describe-for.js';

export function addOpenapi(program: Command): void {
  const command = program
    .command('openapi')
    .description("print a version's OpenAPI 3.1 document")
    .argument('[version]', 'an exact version (default: the newest)')
    .addOption(new Option('--yaml', 'print YAML instead of JSON'))
    .addOption(apiOption())
    .action(async (named: string | undefined, options: AudienceOptions & { yaml?: true }) => {
      const { description, messages } = await describeFor(options);
      const { openApiDocument } = await import('../../compatibility/openapi/openapi-document.js');
      const version = exactVersion(description.history, named ?? 'latest', command);
      const document = openApiDocument(description, version, messages);
      console.log(
        options.yaml ? (await import('yaml')).stringify(document).trimEnd() : JSON.stringify(document, null, 2),
      );
    });
  for (const option of audienceOptions()) command.addOption(option);
}
