/**
 * Compiles a RELAX NG schema in four steps: each file is read into syntax (`files.ts`), all are joined into one graph
 * of terms (`resolve.ts`), that becomes patterns (`lower.ts`), and those are checked (`restrictions.ts`).
 */

import type { Schema } from '../../changes/normalize/schema.js';
import {
  expectBoolean,
  expectFunction,
  expectOptions,
  expectStringOrNull,
  isObject,
} from '../../core/node/arguments.js';
import { DOCUMENT_NODE } from '../../core/node/constants.js';
import { ownTyped } from '../../core/node/own.js';
import type { DocumentNode } from '../../core/node/types.js';
import { type Source, toTextOrBytes } from '../../formats/shared/encodings.js';
import type { EntityResolver } from '../../formats/xml/read/context.js';
import { Patterns } from '../patterns.js';
import { createSchema } from '../schema.js';
import { Effort } from './effort.js';
import { SchemaFiles } from './files.js';
import { lower } from './lower.js';
import { resolve } from './resolve.js';
import { checkRestrictions } from './restrictions.js';
import type { PatternSyntax } from './syntax.js';

/** Options of `compileRelaxNg`. */
export interface CompileRelaxNgOptions {
  /** Whether the source is in the compact syntax. By default its text tells, as that of an included file always does. */
  readonly compact?: boolean;
  /** The schema's URI or path. Errors name it, and the files that it includes are relative to it. */
  readonly documentURI?: string | null;
  /** Gives each file that the schema refers to. Without it nothing outside the source is read. */
  readonly resolveEntity?: EntityResolver;
}

const isNode = (source: unknown): source is DocumentNode => isObject(source) && 'nodeType' in source;

function readMain(
  source: Source | DocumentNode,
  options: CompileRelaxNgOptions,
  files: SchemaFiles,
): PatternSyntax {
  const uri = expectStringOrNull(options.documentURI, 'documentURI');
  const isCompact = options.compact === undefined ? undefined : expectBoolean(options.compact, 'compact');
  if (!isNode(source)) return files.readSource(toTextOrBytes(source, 'the schema'), uri, isCompact);
  if (isCompact)
    throw new TypeError('A schema in the compact syntax has to be a string or bytes, not a node');
  const document = ownTyped(source, [DOCUMENT_NODE], 'a document');
  return files.readDocument(document, uri ?? document.documentURI);
}

/**
 * Compiles a RELAX NG schema, in the XML or the compact syntax, for `validate`. A mistake in it is a `ParseError` that
 * names the file and the line. A schema that expands without measure is a `LimitError`.
 *
 * @example
 * const schema = compileRelaxNg('element list { element item { text }* }');
 */
export function compileRelaxNg(source: Source | DocumentNode, options?: CompileRelaxNgOptions): Schema {
  const settings = expectOptions(options);
  if (settings.resolveEntity !== undefined) expectFunction(settings.resolveEntity, 'resolveEntity');
  const effort = new Effort();
  const files = new SchemaFiles(settings.resolveEntity, effort);
  const term = resolve(readMain(source, settings, files), files, effort);
  const patterns = new Patterns();
  const lowered = lower(term, patterns, effort);
  patterns.keepOnly(checkRestrictions(lowered, term.place, effort));
  return createSchema({ patterns, start: lowered.start, ignoresNamespaces: false });
}
