export abstract class AuditLog {
  abstract info(fields: object, text: string): void;
}
