import { Handles, type Plugin } from 'keelson';
import { GetSystemStatus, type SystemStatus } from '../../contracts/system.js';
import { ExternalSystem, InternalSystem, System } from './systems.js';

@Handles(GetSystemStatus)
class GetSystemStatusHandler {
  constructor(private readonly system: System) {}

  handle(): SystemStatus {
    return this.system.status();
  }
}

/** The handler simply asks for a `System`; a header decides which one it gets. */
export function system(): Plugin {
  return {
    name: 'system',
    register(host) {
      host.container
        .register(System, { use: InternalSystem, key: 'internal' })
        .register(System, { use: ExternalSystem, key: 'external' })
        .select(System, ({ items }) => (items.get('system') === 'internal' ? 'internal' : 'external'));
      // A queued job keeps its call's items but none of its headers, so the choice is noted before the call is queued.
      host.wrap(({ context }, next) => {
        if (context.header('x-system') === 'internal') context.items.set('system', 'internal');
        return next();
      });
      host.handle(GetSystemStatusHandler);
    },
  };
}
