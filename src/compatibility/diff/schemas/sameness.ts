interface Pair {
  readonly left: object;
  readonly right: object;
  /** The pairs that are alike only if this one is. */
  readonly parents: Pair[];
  differs: boolean;
}

// Unrelated schemas soon show it. Two that look alike for longer are editions of one model, and the rest of their
// graph will be asked about next, so it is all settled in the same walk.
const glance = 500;

/** Tells whether two schema graphs are alike throughout, and remembers its answers for one comparison of documents. */
export class Sameness {
  private readonly known = new WeakMap<object, Map<object, boolean>>();

  holds(left: object, right: object): boolean {
    return this.recall(left, right) ?? this.walk({ left, right, parents: [], differs: false });
  }

  private recall(left: object, right: object): boolean | undefined {
    return left === right || this.known.get(left)?.get(right);
  }

  private walk(root: Pair): boolean {
    const pairs = [root];
    const byLeft = new Map([[root.left, new Map([[root.right, root]])]]);
    for (const [visited, pair] of pairs.entries()) {
      if (root.differs && visited < glance) return false;
      const members = pairedMembers(pair.left, pair.right);
      if (!members || members.some(([left, right]) => this.recall(left, right) === false)) {
        this.refute(pair);
        continue;
      }
      for (const [left, right] of members) {
        if (this.recall(left, right)) continue;
        const byRight = byLeft.get(left) ?? new Map<object, Pair>();
        const member = byRight.get(right) ?? { left, right, parents: [], differs: false };
        if (!byRight.has(right)) pairs.push(member);
        byLeft.set(left, byRight.set(right, member));
        member.parents.push(pair);
      }
    }
    for (const pair of pairs) if (!pair.differs) this.remember(pair);
    return !root.differs;
  }

  private refute(first: Pair): void {
    const pairs = [first];
    for (const pair of pairs) {
      if (pair.differs) continue;
      pair.differs = true;
      this.remember(pair);
      for (const parent of pair.parents) pairs.push(parent);
    }
  }

  private remember({ left, right, differs }: Pair): void {
    this.known.set(left, (this.known.get(left) ?? new Map<object, boolean>()).set(right, !differs));
  }
}

/** The members that are objects, side by side; `undefined` if the two already differ on this level. */
function pairedMembers(one: object, other: object): [object, object][] | undefined {
  const [lefts, rights] = [membersOf(one), membersOf(other)];
  if (lefts.size !== rights.size || Array.isArray(one) !== Array.isArray(other)) return undefined;
  const paired: [object, object][] = [];
  for (const [key, left] of lefts) {
    const right = rights.get(key);
    if (typeof left === 'object' && left && typeof right === 'object' && right) paired.push([left, right]);
    else if (left !== right) return undefined;
  }
  return paired;
}

function membersOf(value: object): ReadonlyMap<unknown, unknown> {
  return value instanceof Map ? value : new Map(Object.entries(value));
}
