// Compiled by the test beside it, never run. Each @ts-expect-error fails the test if its line compiles.
import { change, convertTo } from 'keelson';
import { expectTypeOf } from 'vitest';

class Customer {
  givenName!: string;
  familyName!: string;
  age!: number;
}
class FullName {
  name!: string;
}
class CustomerV1 {
  name!: string;
  email!: string;
  tags!: string[];
}
const it = change([Customer], 'Why.');

it.replaced(FullName, ['givenName', 'familyName'], {
  up: (old) => {
    expectTypeOf(old).toEqualTypeOf<{ name: string }>();
    return { givenName: old.name, familyName: '' };
  },
  down: (parts) => {
    expectTypeOf(parts).toEqualTypeOf<{ givenName: string; familyName: string }>();
    return { name: parts.givenName };
  },
});
it.replaced(FullName, ['givenName'], { down: ({ givenName }: { givenName: string }) => ({ name: givenName }) });
it.replaced(FullName, ['name'], { tightened: true });
// A released migration names fields that the newest class no longer has.
it.replaced(FullName, ['nickname'], { up: ({ name }) => ({ nickname: name }) }).renamed('long', 'gone');

// @ts-expect-error: up is typed from the old class, not the newest
it.replaced(FullName, ['givenName'], { up: ({ givenName }) => ({ givenName }) });
// @ts-expect-error: up returns none of the named fields
it.replaced(FullName, ['givenName'], { up: ({ name }) => ({ name }) });
// @ts-expect-error: down must return the old fields
it.replaced(FullName, ['age'], { up: () => ({ age: 1 }), down: ({ age }) => ({ name: age }) });
// @ts-expect-error: without an up, down's fields are unknown until it is annotated
it.replaced(FullName, ['givenName'], { down: ({ givenName }) => ({ name: givenName }) });
// @ts-expect-error: functions are synchronous
it.replaced(FullName, ['givenName'], { up: async ({ name }) => ({ givenName: name }) });

it.was(CustomerV1, {
  up: ({ name, tags }) => ({ givenName: name + tags.join() }),
  down: ({ givenName, email }) => ({ name: givenName + email.trim() }),
});
it.was(CustomerV1, { down: (model: { givenName: string; age: number }) => ({ name: model.givenName }) });
// @ts-expect-error: down returns a wrongly typed old field
it.was(CustomerV1, { up: () => ({ age: 1 }), down: ({ age }) => ({ name: age }) });

it.removed(FullName, { down: ({ givenName }: { givenName: string }) => ({ name: givenName }) });
it.removed(FullName, { down: () => ({ name: '' }) });
// @ts-expect-error: down must make every required old field
it.removed(FullName, { down: () => ({}) });

it.added('age', { default: 0 }).added('since', { default: () => new Date(0) });
it.valueAdded('state', 'refunded', { olderSee: 'cancelled' });
it.valueAdded('state', 'refunded', { olderSee: (value) => value.slice(0, 3) });
it.valueAdded('pay', 'wallet', { olderSee: ({ app }: { app: string }) => ({ method: 'card', token: app }) });

expectTypeOf(convertTo(Customer, { anything: 1 })).toEqualTypeOf<Customer>();
