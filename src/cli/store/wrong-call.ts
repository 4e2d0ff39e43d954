import { CommanderError } from 'commander';

/** Prints the message, and gives the error that makes the exit status 2. */
export function wrongCall(message: string): CommanderError {
  console.error(message);
  return new CommanderError(2, 'keelson.wrongCall', message);
}
