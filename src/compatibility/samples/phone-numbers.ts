/** Every opening of a phone number at every usual length, national ones first, for a rule to find its country's. */
export function* phoneNumbers(): Generator<string> {
  const rest = '2345678901';
  for (let opening = 10; opening < 10_000; opening++) {
    for (let length = 3; length <= 9; length++) {
      if (opening < 1000) yield* [`0${opening}${rest.slice(0, length)}`, `${opening}${rest.slice(0, length)}`];
      if (length >= 6) yield `+${opening}${rest.slice(0, length)}`;
    }
  }
  for (let opening = 20_000; opening < 100_000; opening++) {
    for (let length = 6; length <= 8; length++) yield `+${opening}${rest.slice(0, length)}`;
  }
}
