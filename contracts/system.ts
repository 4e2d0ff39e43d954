import { IsIn, IsString } from 'class-validator';
import { Message } from 'keelson/contracts';

export class SystemStatus {
  @IsIn(['internal', 'external']) system!: 'internal' | 'external';
  @IsString() merchant!: string;
}

@Message('GetSystemStatus', { route: 'GET /system', group: 'System', summary: 'Say which system serves the caller.' })
export class GetSystemStatus {
  static readonly returns = SystemStatus;
}
