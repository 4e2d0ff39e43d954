import { writeFileSync } from 'node:fs';

// The sample goes to a file, since the api's log has the standard streams.
const [measure, input, file] = process.argv.slice(2);
const probe = await import(`./${measure}.mjs`);
writeFileSync(file, JSON.stringify(await probe[measure](JSON.parse(input))));
