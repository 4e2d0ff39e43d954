interface Pair {
  readonly left: object;
  readonly right: object;
  readonly parent?: Pair;
}

/** Tells whether two schema graphs are alike throughout, and remembers its answers for one comparison of documents. */
export class Sameness {
  private readonly known = new WeakMap<object, Map<object, boolean>>();

  holds(left: object, right: object): boolean {
    const visited = new Map<object, Set<object>>();
    const pairs: Pair[] = [{ left, right }];
    for (const pair of pairs) {
      const known = pair.left === pair.right || this.known.get(pair.left)?.get(pair.right);
      const partners = visited.get(pair.left) ?? new Set();
      if (known === true || partners.has(pair.right)) continue;
      visited.set(pair.left, partners.add(pair.right));
      if (known === false || !queueMembers(pair, pairs)) {
        for (let unlike: Pair | undefined = pair; unlike; unlike = unlike.parent) this.remember(unlike, false);
        return false;
      }
    }
    for (const pair of pairs) this.remember(pair, true);
    return true;
  }

  private remember({ left, right }: Pair, same: boolean): void {
    this.known.set(left, (this.known.get(left) ?? new Map<object, boolean>()).set(right, same));
  }
}

/** Queues the members that are objects; false if the two already differ on this level. */
function queueMembers(parent: Pair, pairs: Pair[]): boolean {
  const [lefts, rights] = [membersOf(parent.left), membersOf(parent.right)];
  if (lefts.size !== rights.size || Array.isArray(parent.left) !== Array.isArray(parent.right)) return false;
  for (const [key, left] of lefts) {
    const right = rights.get(key);
    if (typeof left === 'object' && left && typeof right === 'object' && right) pairs.push({ left, right, parent });
    else if (left !== right) return false;
  }
  return true;
}

function membersOf(value: object): ReadonlyMap<unknown, unknown> {
  return value instanceof Map ? value : new Map(Object.entries(value));
}
