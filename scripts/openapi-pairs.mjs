// Judges pairs of OpenAPI documents with the built diff engine and compares the results with their known verdicts.
// FOLDER holds the documents and pairs.tsv, whose columns are old, new and verdict (breaking or compatible).
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { diffDocuments } from '../dist/compatibility/diff/diff-documents.js';
import { printDifferences } from '../dist/compatibility/diff/print-differences.js';
import { readDocument } from '../dist/compatibility/read-document.js';

const [folder] = process.argv.slice(2);
if (!folder || !existsSync(join(folder, 'pairs.tsv'))) {
  console.error('Usage: node scripts/openapi-pairs.mjs FOLDER, where FOLDER holds pairs.tsv');
  process.exit(2);
}

const rows = readFileSync(join(folder, 'pairs.tsv'), 'utf8').trim().split(/\r?\n/).slice(1);
const tally = { breaking: { right: 0, all: 0 }, compatible: { right: 0, all: 0 } };
for (const row of rows) {
  const [old, next, verdict] = row.split('\t');
  if (!Object.hasOwn(tally, verdict)) throw new Error(`pairs.tsv has a row without a verdict: ${row}`);
  const { found, details } = judge(old, next);
  tally[verdict].all += 1;
  if (found === verdict) tally[verdict].right += 1;
  else console.log(`${old} -> ${next} is ${verdict}, but was found ${found}.\n${details}\n`);
}

const { breaking, compatible } = tally;
console.log(`Breaking pairs caught: ${breaking.right} of ${breaking.all}.`);
console.log(`Compatible pairs passed: ${compatible.right} of ${compatible.all}.`);
const passes = rows.length > 0 && breaking.right === breaking.all && compatible.right * 10 >= compatible.all * 9;
process.exitCode = passes ? 0 : 1;

function judge(old, next) {
  try {
    const differences = diffDocuments(readDocument(join(folder, old)), readDocument(join(folder, next)));
    const found = differences.some((difference) => difference.breaking) ? 'breaking' : 'compatible';
    return { found, details: printDifferences(differences) };
  } catch (error) {
    return { found: 'unreadable', details: error.message };
  }
}
