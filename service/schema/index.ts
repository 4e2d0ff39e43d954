import customers from './001-customers.js';
import orders from './002-orders.js';

/** A step that has run anywhere is never edited or moved: add the next one at the end. */
export default [customers, orders];
