import v1_0_0 from './1.0.0.js';
import v1_1_0 from './1.1.0.js';
import v2_0_0 from './2.0.0.js';
import v3_0_0 from './3.0.0.js';

export default [v1_0_0, v1_1_0, v2_0_0, v3_0_0];
