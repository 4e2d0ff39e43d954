import 'reflect-metadata';
import { defaultMetadataStorage as bundledStorage } from '#bundled-transformer-storage';
import { Expose, TransformationType } from 'class-transformer';
import type { ExcludeMetadata, ExposeMetadata, TransformMetadata, TypeMetadata } from 'class-transformer';
import { defaultMetadataStorage as nodeStorage } from 'class-transformer/cjs/storage.js';
import { ancestry, type AnyClass } from './class.js';
import { ProjectError } from './project-error.js';
import type { Transform } from './shape.js';

type ByProperty = Map<AnyClass, Map<string | undefined, unknown>>;

interface Storage {
  readonly _typeMetadatas: ByProperty;
  readonly _transformMetadatas: ByProperty;
  readonly _exposeMetadatas: ByProperty;
  readonly _excludeMetadatas: ByProperty;
  findTypeMetadata(model: AnyClass, property: string): TypeMetadata | undefined;
  findExposeMetadata(model: AnyClass, property: string): ExposeMetadata | undefined;
  findExcludeMetadata(model: AnyClass, property: string): ExcludeMetadata | undefined;
  findTransformMetadatas(model: AnyClass, property: string, type: TransformationType): TransformMetadata[];
  getStrategy(model: AnyClass): string;
}

/** What class-transformer's decorators say of one property. */
export interface Transformation {
  readonly name: string;
  readonly type: TypeMetadata | undefined;
  readonly toClass: readonly Transform[];
  readonly toPlain: readonly Transform[];
  readonly exposed: boolean;
  readonly inRequests: boolean;
  readonly inResponses: boolean;
  /** Options that cannot be honoured, each with its remedy. */
  readonly unsupported: readonly string[];
}

let found: Storage | undefined;

/** The copy that the decorators write to: a bundler may have loaded two. */
function storage(): Storage {
  if (found !== undefined) return found;
  class Probe {}
  Expose()(Probe.prototype, 'probe');
  // Both are class-transformer's `MetadataStorage`, which has no exported type.
  found = ([nodeStorage, bundledStorage] as Storage[]).find((copy) => copy.findExposeMetadata(Probe, 'probe'));
  if (found !== undefined) return found;
  throw new ProjectError([
    'class-transformer is loaded twice, and its decorators write to a copy that Keelson cannot read.\n' +
      '  Have the bundler resolve "class-transformer" to its "module" or "main" build, and install it once.',
  ]);
}

/** For the storage of another copy of class-transformer: whether it holds decorators of this very class. */
export function unseenDecorators(other: unknown): ((model: AnyClass) => boolean) | undefined {
  if (typeof other !== 'object' || other === null || other === storage()) return undefined;
  const kinds = Object.values(other).filter((kind): kind is ByProperty => kind instanceof Map);
  return (model) => kinds.some((kind) => kind.has(model));
}

/** The properties that this very class decorates. */
export function transformedProperties(model: AnyClass): string[] {
  const { _typeMetadatas, _transformMetadatas, _exposeMetadatas, _excludeMetadatas } = storage();
  return [_typeMetadatas, _transformMetadatas, _exposeMetadatas, _excludeMetadatas]
    .flatMap((kind) => [...(kind.get(model)?.keys() ?? [])])
    .filter((property) => property !== undefined);
}

export function transformationOf(model: AnyClass, property: string): Transformation {
  const expose = storage().findExposeMetadata(model, property)?.options;
  const excludes = ancestry(model).flatMap((owner) => storage().findExcludeMetadata(owner, property)?.options ?? []);
  const toClass = storage().findTransformMetadatas(model, property, TransformationType.PLAIN_TO_CLASS);
  const toPlain = storage().findTransformMetadatas(model, property, TransformationType.CLASS_TO_PLAIN);
  const travels = (direction: Direction): boolean =>
    !excludes.some((exclude) => applies(exclude, direction)) &&
    (storage().getStrategy(model) !== 'excludeAll' || (expose !== undefined && applies(expose, direction)));
  const bind = (entries: TransformMetadata[], type: TransformationType): Transform[] =>
    entries.map(
      (entry) =>
        (value, obj): unknown =>
          entry.transformFn({ value, key: property, obj, type, options: {} }),
    );
  return {
    name: expose?.name ?? property,
    type: storage().findTypeMetadata(model, property),
    toClass: bind(toClass, TransformationType.PLAIN_TO_CLASS),
    toPlain: bind(toPlain, TransformationType.CLASS_TO_PLAIN),
    exposed: expose !== undefined,
    inRequests: travels('toClassOnly'),
    inResponses: travels('toPlainOnly'),
    unsupported: [
      ...unsupportedOptions('@Expose', expose),
      ...[...toClass, ...toPlain].flatMap((entry) => unsupportedOptions('@Transform', entry.options)),
    ],
  };
}

type Direction = 'toClassOnly' | 'toPlainOnly';

function applies(options: Partial<Record<Direction, boolean>>, direction: Direction): boolean {
  return options[direction] === true || (options.toClassOnly !== true && options.toPlainOnly !== true);
}

function unsupportedOptions(decorator: string, options: ExposeMetadata['options'] | undefined): string[] {
  const faults: string[] = [];
  if (options?.groups?.length) {
    faults.push(
      `${decorator}({ groups }) is not supported, as a contract has one form. Declare a model for each group.`,
    );
  }
  if (options?.since !== undefined || options?.until !== undefined) {
    faults.push(`${decorator}({ since, until }) is not supported. State it with change(...).added() or .removed().`);
  }
  return faults;
}
