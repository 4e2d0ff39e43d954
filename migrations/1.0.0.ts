import { version } from 'keelson/contracts';

export default version('1.0.0', {
  released: '2025-01-15',
  deprecated: '2026-06-01',
  sunset: '2036-06-01',
  link: '/api/docs',
});
