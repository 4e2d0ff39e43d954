import { Injectable, type Hook, type RequestContext } from 'keelson';
import { AuditLog } from './audit-log.js';

/** Records who had which message handled. Payloads and answers hold personal data, so they stay out. */
@Injectable()
export class AuditHook implements Hook<[answer: unknown, message: object, context: RequestContext]> {
  readonly name = 'audit';

  constructor(private readonly log: AuditLog) {}

  invoke(_answer: unknown, _message: object, { id, version, message, caller }: RequestContext): void {
    this.log.info({ requestId: id, version, message, caller: caller?.id }, 'audit');
  }
}
