import assert from 'node:assert/strict';
import { timeCalls } from './time-calls.mjs';

/** Times a quote through `api.dispatch`, checks the answer, and closes the api. */
export async function timeDispatch(api, version, { payload, answer }, timing) {
  const request = { message: 'PriceQuote', version, payload };
  const { rate, last } = await timeCalls(() => api.dispatch(request), timing);
  assert.deepEqual(last, { status: 200, version, body: answer });
  await api.close();
  return { rate };
}
