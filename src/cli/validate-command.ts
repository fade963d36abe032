/** `persistent-dom validate`. */

import { type Command, parseArguments, UsageError } from './command.js';

const help = `persistent-dom validate [OPTIONS] FILE...

  Checks XML files, and prints each error as file:line:column: message. Nothing is fetched.
  The status is 0 if all are valid, 1 if one is invalid or ill-formed, and 2 if one could not be checked.

  --schema=FILE         A .rng, .rnc or .dtd, in place of each file's document type and xml-model instructions
  --catalog=FILE        An XML catalog. Others come from XML_CATALOG_FILES, or else /etc/xml/catalog is used
  --partial             Lets any element of the schema be the root, as for one chapter of a book`;

async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArguments({
    args,
    allowPositionals: true,
    options: {
      schema: { type: 'string', multiple: true },
      catalog: { type: 'string', multiple: true },
      partial: { type: 'boolean' },
    },
  });
  if (positionals.length === 0) throw new UsageError('validate takes one or more files');
  const { schema: schemas = [], catalog: catalogs = [], partial = false } = values;
  // Git runs `merge` once for each file, and that should not wait for the validator to load.
  const { validateFiles } = await import('./validate-files.js');
  return validateFiles(
    positionals,
    { schemas, catalogs, partial, catalogFiles: process.env.XML_CATALOG_FILES },
    { error: console.log, note: console.error },
  );
}

export const validateCommand: Command = { help, run };
