import type { ApiDescription } from '../../dispatch/api-description.js';
import type { AnyClass, Class } from '../../shapes/class.js';
import { entryOf } from '../../shapes/entry-of.js';
import { modelsOf, type Side } from '../../shapes/shape.js';
import { todosOn } from '../../shapes/todo.js';
import type { History } from '../../versions/history.js';
import type { Timeline } from '../../versions/timeline.js';
import type { Comparison } from '../check/comparison.js';
import type { FieldChange, ModelPair } from '../check/model-pair.js';
import { editModel, type ModelEdit } from './edit-model.js';
import type { Obstacles } from './obstacles.js';
import type { Ask, Edit, OldModels, Proposal } from './proposal.js';

const allSides = ['request', 'response'] as const;

export function restoreRemedy({ versions }: History, version: string): string {
  const next = versions[versions.findIndex((one) => one.version === version) + 1]?.version ?? version;
  return `The changes of ${next} no longer lead back to it. Restore that migration and the classes that it names.`;
}

/** The models' part of a survey. */
export class ModelSurvey {
  readonly #history: History;
  /** The models that today's classes hold, as opposed to those that only a migration does. */
  readonly #current: ReadonlySet<Timeline>;
  readonly #sides = new Map<Timeline, Set<Side>>();
  readonly #proposals = new Map<Timeline, Proposal[]>();
  readonly #releasedState: number;

  constructor(
    description: ApiDescription,
    comparisons: readonly Comparison[],
    private readonly obstacles: Obstacles,
    private readonly ask: Ask,
  ) {
    this.#history = description.history;
    this.#current = currentModels(description);
    this.#releasedState = comparisons[0] ? this.#history.stateOf(comparisons[0].version) : 0;
    for (const { shape, sides } of comparisons.flatMap(({ pairs }) => pairs)) {
      for (const side of sides) entryOf(this.#sides, shape.timeline, () => new Set<Side>()).add(side);
    }
  }

  get proposals(): Proposal[] {
    return [...this.#proposals.values()].flat();
  }

  get classes(): AnyClass[] {
    return [...this.#proposals.keys()].map(({ model }) => model);
  }

  /** For each class, the names of its fields in the last frozen version, as today's changes derive them. */
  get releasedNames(): Map<Class, () => string[]> {
    const namesOf = (timeline: Timeline): string[] => timeline.fieldsAt(this.#releasedState).map(({ name }) => name);
    return new Map([...this.#proposals.keys()].map((timeline) => [timeline.model, () => namesOf(timeline)]));
  }

  renamesIn(timeline: Timeline): Map<string, string> {
    const edits = this.#proposals.get(timeline)?.flatMap((proposal) => proposal.edits) ?? [];
    return new Map(edits.flatMap((edit) => (edit.kind === 'renamed' ? [[edit.from, edit.to] as const] : [])));
  }

  add(comparison: Comparison): void {
    const displaced = new Set<ModelPair>();
    const models = this.#oldModels(comparison, displaced);
    const leaders = new Map<Timeline, { pair: ModelPair; changes: FieldChange[] }>();
    for (const pair of comparison.pairs) {
      const { timeline } = pair.shape;
      const changes = openChanges(pair);
      const isFirstSight = !this.#proposals.has(timeline) && this.#current.has(timeline);
      if (isFirstSight && changes.length > 0) {
        // A class that now stands where several models stood can follow only one of them.
        const rivals = comparison.pairs.filter(({ shape }) => shape.timeline === timeline);
        const rank = (one: ModelPair): number => (one.frozen.id === one.shape.name ? -1 : openChanges(one).length);
        const leader = rivals.reduce((best, one) => (rank(one) < rank(best) ? one : best));
        leaders.set(timeline, { pair: leader, changes: openChanges(leader) });
        this.#propose(comparison, leader, editModel(openChanges(leader), this.#site(comparison, leader, models)));
      } else if (isFirstSight) {
        leaders.set(timeline, { pair, changes });
        this.#proposals.set(timeline, []);
      }
      const leader = leaders.get(timeline);
      if (leader && leader.pair !== pair && summary(leader.changes) !== summary(changes)) displaced.add(pair);
      else for (const change of changes) this.#attribute(comparison, pair, change, leader !== undefined);
    }
    for (const pair of displaced) this.#displace(comparison, pair, models);
  }

  #site(comparison: Comparison, pair: ModelPair, models: OldModels): Parameters<typeof editModel>[1] {
    const { timeline } = pair.shape;
    const sides = allSides.filter((side) => pair.sides.has(side) || this.#sides.get(timeline)?.has(side));
    const stale = this.#history.steps
      .slice(this.#releasedState)
      .filter((step) => timeline.meets(step) && !timeline.transitions.some((one) => one.step === step));
    return { comparison, pair, sides, models, stale, ask: this.ask };
  }

  #propose({ version }: Comparison, pair: ModelPair, edits: readonly ModelEdit[]): void {
    const { timeline, model } = pair.shape;
    const sides = allSides.filter((side) => pair.sides.has(side) || this.#sides.get(timeline)?.has(side));
    const isChangedSince = timeline.between(this.#releasedState, Infinity).length > 0;
    entryOf(this.#proposals, timeline, () => []).push(
      ...edits.map(({ goesLast, ...edit }) => ({
        ...edit,
        model,
        sides,
        goesFirst: isChangedSince && !goesLast,
        versions: new Set([version]),
        messages: new Set(pair.messages),
      })),
    );
  }

  #attribute({ version }: Comparison, pair: ModelPair, change: FieldChange, isProposed: boolean): void {
    const { timeline, name: model } = pair.shape;
    const { name, now, text } = change;
    const proposals = this.#proposals.get(timeline) ?? [];
    const own = proposals.filter(
      ({ names, property }) => names.includes(name) || (now && property === now.field.property),
    );
    // A difference can follow from another field's: through a rule that reads it, or a change that no longer fits.
    const mayFollow =
      timeline.faults.length > 0 || now?.frozen.condition || now?.frozen.rules?.some((rule) => rule.custom);
    const causes = own.length === 0 && mayFollow ? proposals : own;
    for (const cause of causes) {
      cause.versions.add(version);
      for (const message of pair.messages) cause.messages.add(message);
    }
    if (causes.length > 0 || isProposed || this.#branchesRename(change)) return;
    const remedy = restoreRemedy(this.#history, version);
    this.obstacles.add(version, pair.messages, { kind: 'field', model, field: name, text, remedy });
  }

  /** A union's discriminator follows the field of that name in its branches. */
  #branchesRename({ now }: FieldChange): boolean {
    const type = now?.field.type;
    if (type?.kind !== 'union') return false;
    return type.branches.some(({ model }) => [...this.renamesIn(model.timeline).values()].includes(type.discriminator));
  }

  /** The change belongs to the fields that hold the model, as the class is right for its other places. */
  #displace(comparison: Comparison, pair: ModelPair, models: OldModels): void {
    const changes = openChanges(pair);
    const text = `It holds ${pair.shape.name} in place of ${pair.frozen.id}. ${summary(changes)}`.trim();
    if (pair.roots.size > 0) {
      const remedy = `Give the message an answer class of its own again, and state the change on that.`;
      this.obstacles.add(comparison.version, [...pair.roots], { kind: 'message', text, remedy });
    }
    const carries = changes.every(
      ({ old, now }) => old?.type === now?.frozen.type && old?.required === now?.frozen.required,
    );
    for (const { pair: holder, old, now } of pair.holders) {
      if (this.#proposals.get(holder.shape.timeline)?.some(({ names }) => names.includes(old.name))) continue;
      const sides = [...holder.sides];
      const olds = [{ frozen: old, now, models }];
      const edit: Edit = {
        kind: 'replaced',
        olds,
        fields: [old.name],
        needs: carries ? [] : sides,
        strains: carries ? sides : [],
      };
      this.#propose(comparison, holder, [{ names: [old.name], property: now.field.property, text, edits: [edit] }]);
    }
  }

  #oldModels({ version, pairs, models }: Comparison, displaced: ReadonlySet<ModelPair>): OldModels {
    const resolve: OldModels['resolve'] = (id) => {
      const paired = pairs.filter((pair) => pair.frozen.id === id && !displaced.has(pair));
      const live = paired.find(({ shape }) => this.#current.has(shape.timeline))?.shape.model;
      // A class that only released changes still name must be the very one, or they would reach no message.
      const changed = this.#history.steps.flatMap((step) => step.models).find(({ name }) => name === id);
      return live ?? changed ?? models.get(id) ?? { id, fields: [] };
    };
    return { version, resolve };
  }
}

/** A field whose old class has a gap differs until that is filled, and startup says so already. */
function openChanges(pair: ModelPair): FieldChange[] {
  return pair.changes().filter(({ now }) => !now || todosOn(now.field.declaredBy, now.field.property).length === 0);
}

function summary(changes: readonly FieldChange[]): string {
  return changes
    .map(({ name, text }) => `${name}: ${text}`)
    .sort()
    .join(' ');
}

function currentModels({ history, messages }: ApiDescription): Set<Timeline> {
  const roots = messages.flatMap(({ message }) =>
    typeof message.returns === 'function' ? [message, message.returns] : [message],
  );
  const found = new Set(roots.map((root) => history.models.shapes.timelines.of(root)));
  for (const timeline of found) {
    for (const { type } of timeline.fieldsAt(Infinity)) for (const inner of modelsOf(type)) found.add(inner);
  }
  return found;
}
