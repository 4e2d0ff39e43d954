import type { Plugin } from '../dispatch/plugin.js';
import { stderrLogger } from '../dispatch/stderr-logger.js';
import { ProjectError } from '../shapes/project-error.js';

/** Writes one line at level `info` for each call that ends. A line never holds a header, a URL or a payload. */
export function callLog(): Plugin {
  return {
    name: 'callLog',
    register(host) {
      const { logger } = host;
      if (logger === stderrLogger) {
        const remedy = 'Run "npm install pino", and give createApi the option "logger: pino()".';
        throw new ProjectError([`callLog() writes at level info, which the default logger drops.\n  ${remedy}`]);
      }
      host.observe(({ id, transport, version, message, caller, status, code, milliseconds }) => {
        const ms = Math.round(milliseconds * 10) / 10;
        const tenant = caller?.tenant;
        logger.info(
          { requestId: id, transport, version, message, caller: caller?.id, tenant, status, code, ms },
          'call',
        );
      });
    },
  };
}
