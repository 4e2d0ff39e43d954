import type { ChangelogEntry, ChangelogVersion, Reached } from './changelog-of.js';
import type { Phrase } from './phrase.js';

const labels: Record<ChangelogEntry['kind'], string> = {
  breaking: '**Breaking:** ',
  behaviour: '**Behaviour:** ',
  compatible: '',
};

/** A changelog, newest version first, as Markdown. Authors' text stays text. */
export function printChangelog(title: string, versions: readonly ChangelogVersion[]): string {
  const sections = versions.flatMap((version, at) => {
    const nothing = at === versions.length - 1 ? 'The first version.' : 'Nothing changed for callers.';
    const changes = version.entries.flatMap(linesOf).join('\n') || nothing;
    return [`## ${version.version} (${version.released})`, ...standing(version), changes];
  });
  return [`# ${escaped(title)} changelog`, ...sections].join('\n\n');
}

function standing({ deprecated, sunset, link }: ChangelogVersion): string[] {
  const sentences = [
    deprecated && `Deprecated as of ${deprecated}.`,
    sunset && `No longer served from ${sunset} on.`,
    (deprecated ?? sunset) && link && `[What to do](<${link.replace(/[<>\\\s]/g, encodeURIComponent)}>)`,
  ];
  return [sentences.filter(Boolean).join(' ')].filter(Boolean);
}

function linesOf({ reason, kind, details, reaches }: ChangelogEntry): string[] {
  const inner = [
    ...details.map(printed),
    ...(reaches.length > 0 ? [`Reaches ${reaches.map(reached).join(', ')}.`] : []),
  ];
  return [`- ${labels[kind]}${escaped(reason).trim()}`, ...inner.map((line) => `  - ${line}`)];
}

function reached({ name, sides }: Reached): string {
  return sides.length === 0 ? code(name) : `${code(name)} (${sides.join(' and ')})`;
}

function printed(text: Phrase): string {
  return text.map((part) => (typeof part === 'string' ? escaped(part) : code(part.code))).join('');
}

function escaped(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/[\\`*[\]<>&~|]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, '\\$&')
    .replace(/^( ?\d+)([.)] )/, '$1\\$2')
    .replace(/^( ?)([#+-])/, '$1\\$2');
}

function code(text: string): string {
  const longest = Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length));
  const fence = '`'.repeat(longest + 1);
  return [fence, text.replace(/\s/g, ' '), fence].join(longest > 0 ? ' ' : '');
}
