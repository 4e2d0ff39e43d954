import { loadApi } from '../../dist/cli/load-api.js';
import { quote } from '../quote.mjs';
import { timeDispatch } from './time-dispatch.mjs';

/** The reference API, given a quote of some length. */
export async function lines(input) {
  const { api } = await loadApi();
  return timeDispatch(api, '3.0.0', quote({ lines: input.lines }), input.timing);
}
