import { fileURLToPath } from 'node:url';
import { testContracts } from 'keelson/testing';
import api from '../../service/api.js';

await testContracts(api, { released: fileURLToPath(new URL('../../contracts/released', import.meta.url)) });
