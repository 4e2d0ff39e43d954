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
        .select(System, (context) => (context.header('X-System') === 'internal' ? 'internal' : 'external'));
      host.handle(GetSystemStatusHandler);
    },
  };
}
