/** Measures each subject once a round, and gives their samples by name. Every other round runs in reverse, so drift favours none. */
export async function alternate(subjects, rounds, measure) {
  const samples = new Map(subjects.map(({ name }) => [name, []]));
  for (let round = 1; round <= rounds; round++) {
    for (const subject of round % 2 === 1 ? subjects : subjects.toReversed()) {
      if (subject.once && round > 1) continue;
      const sample = await measure(subject);
      samples.get(subject.name).push(sample);
      const rate = sample.rate === undefined ? '' : `: ${Math.round(sample.rate)}/s`;
      console.error(`Round ${round} of ${rounds}, ${subject.name}${rate}`);
    }
  }
  return samples;
}
