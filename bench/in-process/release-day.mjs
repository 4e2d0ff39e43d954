/** The date of a made-up api's nth version: one a week. */
export function releaseDay(index) {
  return new Date(Date.UTC(2020, 0, 1 + 7 * index)).toISOString().slice(0, 10);
}
