#!/usr/bin/env node
/** The command `persistent-dom`. Only this folder may import from Node. */

import { readFileSync } from 'node:fs';
import { type Command, EXIT, UsageError } from './command.js';
import { mergeCommand } from './merge-command.js';
import { validateCommand } from './validate-command.js';

/** Each subcommand, by its name. */
const COMMANDS = new Map<string, Command>([
  ['merge', mergeCommand],
  ['validate', validateCommand],
]);

const HELP = [
  'Usage: persistent-dom COMMAND [ARGUMENTS]\n       persistent-dom --help | --version',
  ...Array.from(COMMANDS.values(), ({ help }) => help),
].join('\n\n');

const isHelp = (argument: string): boolean => argument === '--help' || argument === '-h';

/** This file is two folders deep in the package, as source and when built. */
const version = (): string =>
  JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')).version;

function print(text: string): number {
  console.log(text);
  return EXIT.success;
}

function run([name, ...args]: readonly string[]): number | Promise<number> {
  if (name === undefined) throw new UsageError('A command is missing');
  if (isHelp(name)) return print(HELP);
  if (name === '--version') return print(version());
  const command = COMMANDS.get(name);
  if (!command) throw new UsageError(`There is no command "${name}"`);
  const options = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  return options.some(isHelp) ? print(command.help) : command.run(args);
}

try {
  process.exitCode = await run(process.argv.slice(2));
} catch (error) {
  const isUsage = error instanceof UsageError;
  console.error(`persistent-dom: ${(error as Error).message}${isUsage ? `\n\n${HELP}` : ''}`);
  process.exitCode = isUsage ? EXIT.usage : EXIT.failure;
}
