import { fileURLToPath } from 'node:url';
import type { Plugin } from 'keelson';
import { AuditLog } from './audit-log.js';

/** Runs the hooks that hooks.json lists after each handler, so they can be changed without touching code. */
export function audit(): Plugin {
  return {
    name: 'audit',
    register(host) {
      host.container.register(AuditLog, { value: host.logger });
    },
    async start(host) {
      await host.hooks.afterHandle.load(fileURLToPath(new URL('./hooks.json', import.meta.url)));
    },
  };
}
