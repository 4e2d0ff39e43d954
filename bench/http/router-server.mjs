import express from 'express';
import { loadApi } from '../../dist/cli/load-api.js';

const { api } = await loadApi();
const app = express();
app.use(api.router);

const server = app.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`));
