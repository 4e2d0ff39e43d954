import { travels, type Field, type Side } from '../../shapes/shape.js';
import type { ShapeTable } from '../../versions/shape-table.js';
import type { Timeline } from '../../versions/timeline.js';
import type { Transition } from '../../versions/undo.js';
import { changesMeaning } from './changes-meaning.js';
import { effectOf } from './effect-of.js';
import type { Note } from './exposure-notes.js';
import { fieldInWords } from './field-in-words.js';
import { listed, phrase, type Phrase } from './phrase.js';

/** What a step did to one side of one model; `undefined` if callers can see nothing of it there. */
export function transitionNote(
  transition: Transition<Timeline>,
  side: Side,
  shapes: ShapeTable,
  rejectsUnknown: boolean,
): Note | undefined {
  const { index, verb } = transition.step;
  // Both at one state, so that what other steps did inside them is not laid at this one's door.
  const dated = (fields: readonly Field<Timeline>[]): Field[] =>
    fields.filter((field) => travels(field, side)).map((field) => shapes.field(field, index));
  const [olds, news] = [dated(transition.oldFields), dated(transition.newFields)];
  if (olds.length + news.length === 0) return undefined;
  const effect = (from: Field[], to: Field[]): string => effectOf(from, to, side, rejectsUnknown);
  const converts = changesMeaning(transition, side);
  const breaking = verb.kind === 'renamed' || converts || effect(olds, news) === 'breaking';

  if (verb.kind === 'renamed') return { text: phrase`${verb.from} is now ${verb.to}.`, breaking };
  if (verb.kind === 'valueAdded')
    return { text: phrase`${verb.field} can also be ${JSON.stringify(verb.value)}.`, breaking };
  if (verb.kind === 'valueRenamed') {
    return {
      text: phrase`in ${verb.field}, ${JSON.stringify(verb.from)} is now ${JSON.stringify(verb.to)}.`,
      breaking,
    };
  }

  const named = (fields: Field[]): Phrase =>
    listed(fields.map((field) => phrase`${field.name} (${[fieldInWords(field, side)]})`));
  const are = (fields: Field[]): Phrase => [fields.length === 1 ? 'is' : 'are'];
  const gone = olds.filter((old) => !news.some(({ name }) => name === old.name));
  const come = news.filter((field) => !olds.some(({ name }) => name === field.name));
  const sentences: Phrase[] = [];
  if (gone.length > 0 && come.length > 0)
    sentences.push(phrase`${named(gone)} ${are(gone)} replaced by ${named(come)}.`);
  else if (gone.length > 0)
    sentences.push(phrase`${listed(gone.map(({ name }) => phrase`${name}`))} ${are(gone)} gone.`);
  else if (come.length > 0) sentences.push(phrase`${named(come)} ${are(come)} new.`);
  for (const old of olds) {
    const field = news.find(({ name }) => name === old.name);
    if (field === undefined) continue;
    const [was, is] = [fieldInWords(old, side), fieldInWords(field, side)];
    if (was !== is) sentences.push(phrase`${named([old])} becomes ${named([field])}.`);
    else if (effect([old], [field]) !== 'none') sentences.push(phrase`${old.name} has other rules.`);
    else if (converts && verb.kind === 'replaced') sentences.push(phrase`${old.name} has another meaning.`);
  }
  if (sentences.length === 0 && converts) sentences.push(['some values have another meaning.']);
  if (sentences.length === 0) return undefined;
  return { text: sentences.flatMap((sentence, at) => (at === 0 ? sentence : [' ', ...sentence])), breaking };
}
