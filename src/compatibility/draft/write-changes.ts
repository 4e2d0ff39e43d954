import type { Side } from '../../shapes/shape.js';
import { isIdentifier, keyCode, quote, valueCode } from '../frozen/value-code.js';
import type { DraftedChange } from './arrange.js';
import { call, flat, layout, object, width, type Code, type Group } from './layout.js';
import { OldClasses } from './old-classes.js';
import type { Edit } from './proposal.js';
import { reasonFor } from './reason-for.js';
import type { Scope } from './scope.js';

export interface WrittenChanges {
  readonly classes: readonly string[];
  /** One for each change, laid out as an item of the version's list, without its first indentation or its comma. */
  readonly changes: readonly string[];
}

export function writeChanges(drafted: readonly DraftedChange[], scope: Scope): WrittenChanges {
  const classes = new OldClasses(scope);
  const changes = drafted.map((change) => {
    const names = change.models.map((model) => scope.classOf(model));
    const target = names.length === 1 ? names.join() : `[${names.join(', ')}]`;
    const head = call(scope.fromPackage('keelson/contracts', 'change'), target, quote(reasonFor(change)));
    return chain(
      head,
      change.edits.map((edit) => call(`.${edit.kind}`, ...argumentsOf(edit, change, classes, scope))),
    );
  });
  return { classes: classes.written, changes };
}

/** Prettier's way with a chain of calls. */
function chain(head: Group, verbs: readonly Group[]): string {
  const line = [head, ...verbs].map(flat).join('');
  const [only] = verbs;
  const isComplex = verbs.length > 1 && line.includes('=>');
  if (line.length + 3 <= width && !isComplex) return line;
  if (only !== undefined && verbs.length === 1 && flat(head).length + only.open.length + 2 <= width) {
    return layout({ ...only, open: `${flat(head)}${only.open}` }, '  ', 1);
  }
  if (only !== undefined && verbs.length === 1) return `${layout(head, '  ')}${layout(only, '  ', 2)}`;
  return [layout(head, '  '), ...verbs.map((verb) => layout(verb, '    ', 1))].join('\n    ');
}

function argumentsOf(edit: Edit, change: DraftedChange, classes: OldClasses, scope: Scope): Code[] {
  const gap = (key: string, text: string): Code =>
    call(`${key}: ${scope.fromPackage('keelson/contracts', 'todo')}`, quote(text));
  const options = (items: readonly Code[]): Code[] => (items.length > 0 ? [object(items)] : []);
  const ifNeeded = (key: string, text: string): Code[] => (edit.needs.length > 0 ? [object([gap(key, text)])] : []);
  const olds = 'olds' in edit ? edit.olds.map(({ frozen }) => frozen.name) : [];
  const oldClass = (): string => {
    const model = change.models.length === 1 ? (change.models[0]?.name ?? '') : '';
    return classes.add(
      `Old${model}${olds.length > 2 ? 'Fields' : olds.map(capitalised).join('And')}`,
      'olds' in edit ? edit.olds : [],
    );
  };
  switch (edit.kind) {
    case 'renamed':
      return [quote(edit.from), quote(edit.to)];
    case 'added':
      return [quote(edit.field), ...ifNeeded('default', `Give the ${edit.field} of an older request.`)];
    case 'removed':
      return [oldClass(), ...ifNeeded('down', `Make ${olds.join(' and ')} from the rest of the model.`)];
    case 'replaced': {
      const [before, after] = [olds, edit.fields].map((names) => names.join(' and '));
      const way = (side: Side): Code => {
        const [key, text] =
          side === 'request'
            ? ['up', `Make the new ${after} from the old ${before}.`]
            : ['down', `Make the old ${before} from the new ${after}.`];
        // Once there is one function, nothing carries over by name, so the other way needs one too.
        return edit.needs.includes(side) ? gap(key, text) : `${key}: ${passOn(edit.fields, key)}`;
      };
      const functions = edit.needs.length > 0 ? change.sides.map(way) : [];
      const intents = edit.strains.map((side) => `${side === 'request' ? 'tightened' : 'loosened'}: true`);
      return [oldClass(), `[${edit.fields.map(quote).join(', ')}]`, ...options([...functions, ...intents])];
    }
    case 'valueAdded':
      return [
        quote(edit.field),
        valueCode(edit.value),
        ...ifNeeded('olderSee', 'Give what older callers get instead.'),
      ];
    case 'valueRenamed':
      return [quote(edit.field), valueCode(edit.from), valueCode(edit.to)];
    case 'wasExposedAs':
      return [valueCode({ ...edit.former })];
    case 'introduced':
      return [];
  }
}

function passOn(fields: readonly string[], key: string): string {
  const from = key === 'up' ? 'old' : 'fields';
  const read = (name: string): string => (isIdentifier(name) ? `${from}.${name}` : `${from}[${quote(name)}]`);
  return `(${from}) => ({ ${fields.map((name) => `${keyCode(name)}: ${read(name)}`).join(', ')} })`;
}

function capitalised(name: string): string {
  return name.replace(/(?:^|[^\p{L}\p{N}]+)([\p{L}\p{N}]?)/gu, (_, first: string) => first.toUpperCase());
}
