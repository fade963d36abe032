/**
 * The tree into which one file of a RELAX NG schema is read, from either syntax. It has no annotations.
 *
 * A reader checks its own syntax, and resolves prefixes and datatype libraries. A namespace of `null` is inherited from
 * whatever includes the file, and `''` is no namespace. All other rules are checked later, for both syntaxes at once.
 */

import { LimitError, type ParseError } from '../../core/node/errors.js';
import { errorAt } from '../../formats/shared/source-position.js';

export const RELAX_NG = 'http://relaxng.org/ns/structure/1.0';

export interface SchemaFile {
  readonly uri: string | null;
  /** The text, and the offset in it of a node's `at`. It is only asked for to report an error. */
  locate(at: number): { readonly text: string; readonly offset: number };
}

/** A file whose nodes have their offsets as `at`. */
export const textFile = (text: string, uri: string | null): SchemaFile => ({
  uri,
  locate: (offset) => ({ text, offset }),
});

export interface Place {
  readonly file: SchemaFile;
  readonly at: number;
}

export const inFile = (uri: string | null, reason: string): string => `In ${uri ?? 'the schema'}: ${reason}`;

/** A mistake in a schema. `reason` is a sentence without its full stop. */
export function schemaError({ file, at }: Place, reason: string): ParseError {
  const { text, offset } = file.locate(at);
  return errorAt(text, offset, inFile(file.uri, reason));
}

const MAX_NESTING = 500;

/** A reader calls this as it descends, so that the stack can't overflow. */
export function checkNesting(depth: number, file: SchemaFile): void {
  if (depth <= MAX_NESTING) return;
  const reason = inFile(file.uri, `Patterns are nested more than ${MAX_NESTING} deep`);
  throw new LimitError(reason, 'schema', 'Give the inner ones definitions of their own');
}

export type NameSyntax = Place &
  (
    | { readonly type: 'name'; readonly namespace: string | null; readonly localName: string }
    | { readonly type: 'nsName'; readonly namespace: string | null; readonly except: NameSyntax | null }
    | { readonly type: 'anyName'; readonly except: NameSyntax | null }
    | { readonly type: 'choice'; readonly items: readonly NameSyntax[] }
  );

/** Another file. */
export interface Link extends Place {
  /** As written. */
  readonly href: string;
  /** What `href` is relative to: the file's URI, but for `xml:base`. */
  readonly baseURI: string | null;
  /** The namespace that the other file inherits. */
  readonly namespace: string | null;
}

export interface DataSyntax extends Place {
  readonly type: 'data';
  /** `''` is the built-in library. */
  readonly library: string;
  readonly name: string;
  readonly params: readonly { readonly name: string; readonly value: string }[];
  readonly except: PatternSyntax | null;
}

/** Without a type in the source, it has the library `''` and the name `token`. */
export interface ValueSyntax extends Place {
  readonly type: 'value';
  readonly library: string;
  readonly name: string;
  readonly text: string;
  /** The default namespace, for a QName. */
  readonly namespace: string | null;
  /** The namespace of each prefix in scope, for a QName. `xml` need not be there. */
  readonly prefixes: ReadonlyMap<string, string | null>;
}

export interface GrammarSyntax extends Place {
  readonly type: 'grammar';
  readonly components: readonly Component[];
}

/** Where the source has several patterns in the place of one, they are a `group`. An attribute without any has `text`. */
export type PatternSyntax =
  | DataSyntax
  | ValueSyntax
  | GrammarSyntax
  | (Link & { readonly type: 'externalRef' })
  | (Place &
      (
        | {
            readonly type: 'element' | 'attribute';
            readonly names: NameSyntax;
            readonly content: PatternSyntax;
          }
        | { readonly type: 'group' | 'interleave' | 'choice'; readonly parts: readonly PatternSyntax[] }
        | {
            readonly type: 'optional' | 'zeroOrMore' | 'oneOrMore' | 'list' | 'mixed';
            readonly content: PatternSyntax;
          }
        | { readonly type: 'ref' | 'parentRef'; readonly name: string }
        | { readonly type: 'empty' | 'text' | 'notAllowed' }
      ));

export interface Definition extends Place {
  readonly type: 'define';
  /** `null` for `start`. */
  readonly name: string | null;
  readonly combine: 'choice' | 'interleave' | null;
  readonly content: PatternSyntax;
}

export interface Include extends Link {
  readonly type: 'include';
  readonly overrides: readonly Definition[];
}

/** A `div` is not kept: its components stand in its place. */
export type Component = Definition | Include;
