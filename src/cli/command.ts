/** What all subcommands share. */

import { type ParseArgsConfig, parseArgs } from 'node:util';

export interface Command {
  readonly help: string;
  /** Takes the arguments after the command's name, and gives the exit status. */
  run(args: string[]): number | Promise<number>;
}

/** Git takes a status above 128 for a driver that failed, and any other but 0 for a conflict. */
export const EXIT = { success: 0, conflict: 1, invalid: 1, usage: 2, unchecked: 2, failure: 255 } as const;

/** The arguments are wrong. */
export class UsageError extends Error {}

/** Node's `parseArgs`, with its complaints as a `UsageError`. */
export function parseArguments<T extends ParseArgsConfig>(config: T): ReturnType<typeof parseArgs<T>> {
  try {
    return parseArgs(config);
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}
