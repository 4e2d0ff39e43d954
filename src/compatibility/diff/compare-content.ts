import { byRole, within, type Both, type Comparison, type Site } from './comparison.js';
import { objectOf, type JsonObject } from './json.js';
import { MediaRange } from './media-range.js';
import type { Medium } from './schemas/inquiry.js';
import { partsOf } from './schemas/schema.js';
import { keysOf } from './schemas/unevaluated.js';

interface Media {
  readonly range: MediaRange;
  readonly source: JsonObject;
}

/** Compares two `content` maps: which media types there are, and the schemas that apply to each. */
export function compareContent(comparison: Comparison, parent: Site, contents: Both<unknown>): void {
  const all = { old: listMedia(contents.old), next: listMedia(contents.next) };
  const { sent, received } = byRole(parent, all);
  const isOffered = ({ range }: Media): boolean => sent.some((other) => range.covers(other.range));

  for (const media of [...all.old, ...all.next]) {
    const site = within(parent, media.range.text);
    const [old, next] = [applying(all.old, media), applying(all.next, media)];
    if (old && next) {
      // An exact pair turns up twice; the old document's spelling names it.
      if (media === old || !media.range.covers(old.range)) compareMedia(comparison, site, { old, next }, media.range);
    } else if (old) {
      const isNarrowed = parent.sender === 'server' && isOffered(media);
      comparison.report(site, !isNarrowed, `The media type was ${isNarrowed ? 'narrowed' : 'removed'}.`);
    } else {
      // A caller chooses among a response's media types, but has no say in what a callback sends.
      const isImposed = parent.sender === 'server' && parent.side === 'request' && received.length > 0;
      const isWidened = parent.sender === 'server' && received.some((other) => media.range.covers(other.range));
      const isReplacement = isWidened && !received.every(isOffered);
      comparison.report(site, isImposed || isReplacement, `The media type was ${isWidened ? 'widened' : 'added'}.`);
    }
  }
}

function listMedia(content: unknown): Media[] {
  return Object.entries(objectOf(content))
    .map(([text, source]) => ({ range: new MediaRange(text), source: objectOf(source) }))
    .sort((a, b) => b.range.specificity - a.range.specificity);
}

function applying(candidates: readonly Media[], media: Media): Media | undefined {
  return candidates.includes(media) ? media : candidates.find(({ range }) => range.covers(media.range));
}

function compareMedia(comparison: Comparison, site: Site, { old, next }: Both<Media>, range: MediaRange): void {
  comparison.compareOtherFields(site, { old: old.source, next: next.source }, ['schema', 'encoding']);
  const [before, after] = [objectOf(old.source.encoding), objectOf(next.source.encoding)];
  const schemas = {
    old: comparison.readers.old.read(old.source.schema),
    next: comparison.readers.next.read(next.source.schema),
  };
  for (const name of Object.keys({ ...before, ...after })) {
    const declared = [schemas.old, schemas.next].map((schema) => keysOf(partsOf(schema), 'properties').includes(name));
    // The encoding of a field that came or went is no change of its own.
    if (declared[0] !== declared[1]) continue;
    const encodings = { old: objectOf(before[name]), next: objectOf(after[name]) };
    comparison.compareOtherFields(within(site, `encoding of ${name}`), encodings, []);
  }
  comparison.compareSchemas(site, schemas, syntaxOf(range));
}

function syntaxOf({ subtype }: MediaRange): Medium['syntax'] {
  if (subtype === 'x-www-form-urlencoded') return 'text';
  return subtype === 'xml' || subtype.endsWith('+xml') ? 'xml' : 'json';
}
