import { expectOptions } from '../../core/node/arguments.js';
import { own } from '../../core/node/own.js';
import type { Path, TreeNode } from '../../core/node/types.js';
import { Editor } from '../operations/editor.js';
import { type Finding, Normalizer } from './normalizer.js';
import { type ErrorHandler, type Flag, Parameters } from './parameters.js';
import type { Schema } from './schema.js';

/** What the `error-handler` of `normalizeDocument` is told. */
export interface NormalizeError {
  /** 1 for a warning and 2 for an error, as in Level 3's DOMError. */
  readonly severity: 1 | 2 | 3;
  /** Level 3's name for it, such as `wf-invalid-character`. */
  readonly type: string;
  /** What is wrong, for a person to read. A program should look at `type`. */
  readonly message: string;
  /** The node that it is about. */
  readonly relatedData: TreeNode;
  /** That node's path in the result. */
  readonly path: Path;
}

/** Level 3's parameters, under their own names. */
export type NormalizeParameters = { readonly [Name in Flag | 'infoset']?: boolean | null } & {
  /** Is told of each warning and error. Returning `false` stops the work. */
  readonly 'error-handler'?: ErrorHandler<NormalizeError> | null;
  /** What `validate` and `validate-if-schema` check against: a compiled schema from `persistent-dom/validate`. */
  readonly schema?: Schema | null;
};

/**
 * Level 3's `normalizeDocument`: `normalize`, namespace fix-up, checks and validation, as the parameters say.
 * It shares as `normalize` does, and passes by what an earlier call left as it was.
 * What it finds wrong goes to the `error-handler`, and is not thrown.
 */
export function normalizeDocument<N extends TreeNode>(document: N, parameters?: NormalizeParameters): N {
  const editor = new Editor(own(document, 'the document'));
  const settings = new Parameters<NormalizeError>();
  const { infoset, ...others } = expectOptions(parameters);
  // A parameter that is named wins over what infoset implies.
  for (const [name, value] of Object.entries({ infoset, ...others })) {
    if (value !== undefined) settings.set(name, value);
  }
  const report = ({ node, ...finding }: Finding): boolean =>
    settings.report(() => Object.freeze({ ...finding, relatedData: node.snapshot(), path: node.path }));
  const { flags, schema, hasHandler } = settings;
  new Normalizer(editor, editor.root, { flags, schema, hasHandler, report }).run();
  return editor.root.snapshot() as N;
}
