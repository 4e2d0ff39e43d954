import type { Plugin, PluginHost } from './plugin.js';

type Steps = Omit<Plugin, 'name' | 'beforeRegister' | 'register'>;

/** A plugin whose state is made as it registers, so that two apis that list the same plugin share nothing. */
export function perApi(name: string, register: (host: PluginHost) => Steps): Plugin {
  const steps = new WeakMap<PluginHost, Steps>();
  return {
    name,
    register: (host) => void steps.set(host, register(host)),
    afterRegister: (host) => steps.get(host)?.afterRegister?.(host),
    start: (host) => steps.get(host)?.start?.(host),
    afterStart: (host) => steps.get(host)?.afterStart?.(host),
    beforeStop: (host) => steps.get(host)?.beforeStop?.(host),
    stop: (host) => steps.get(host)?.stop?.(host),
  };
}
