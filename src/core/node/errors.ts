import {
  ATTRIBUTE_NODE,
  CDATA_SECTION_NODE,
  COMMENT_NODE,
  DOCUMENT_FRAGMENT_NODE,
  DOCUMENT_NODE,
  DOCUMENT_TYPE_NODE,
  ELEMENT_NODE,
  ENTITY_NODE,
  ENTITY_REFERENCE_NODE,
  NOTATION_NODE,
  PROCESSING_INSTRUCTION_NODE,
  TEXT_NODE,
} from './constants.js';
import type { PathStep, TreeNode } from './types.js';

export type DomErrorName =
  | 'HierarchyRequestError'
  | 'IndexSizeError'
  | 'InUseAttributeError'
  | 'InvalidCharacterError'
  | 'InvalidNodeTypeError'
  | 'InvalidStateError'
  | 'NamespaceError'
  | 'NoModificationAllowedError'
  | 'NotFoundError'
  | 'NotSupportedError'
  | 'SyntaxError'
  | 'TypeMismatchError'
  | 'WrongDocumentError';

/** Throws the platform's `DOMException`. */
export function fail(name: DomErrorName, message: string): never {
  throw new DOMException(message, name);
}

/** Throws `error` again with more said before its message, if it is one that we make. */
export function rethrow(error: unknown, context: string): never {
  if (error instanceof DOMException) throw new DOMException(`${context}: ${error.message}`, error.name);
  if (error instanceof TypeError) throw new TypeError(`${context}: ${error.message}`);
  throw error;
}

/** Input that is not well-formed, or bytes that don't fit their encoding. */
export class ParseError extends Error {
  /** Tells it from other errors, also where `instanceof` can't, as with two copies of the package. */
  override readonly name = 'ParseError';
  /** The line of the fault, counted from 1. */
  readonly line: number;
  /** The column of the fault in characters, counted from 1. */
  readonly column: number;
  /** The source around the fault, and a caret on a second line. */
  readonly excerpt: string;

  constructor(reason: string, line: number, column: number, excerpt: string) {
    super(`${reason} (line ${line}, column ${column})\n${excerpt}`);
    this.line = line;
    this.column = column;
    this.excerpt = excerpt;
  }
}

/** The message of an error without its place and excerpt. */
export const reasonOf = ({ message }: Error): string => message.replace(/ \(line \d+, column \d+\)\n.*/s, '');

/** Input that is larger than a limit allows. */
export class LimitError extends Error {
  /** Tells it from other errors, also where `instanceof` can't, as with two copies of the package. */
  override readonly name = 'LimitError';
  /** The option that raises the limit. */
  readonly option: string;

  constructor(reason: string, option: string, cure = `If you trust the input, raise the option ${option}`) {
    super(`${reason}. ${cure}`);
    this.option = option;
  }
}

export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

export function describePath(path: readonly PathStep[]): string {
  const steps = path.length > 40 ? [...path.slice(0, 20), '...', ...path.slice(-20)] : path;
  return `[${steps.join(', ')}]`;
}

export function describeValue(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return 'an array';
  // A search gives cursors, which are easily passed on in place of their node or path.
  return 'node' in value && 'parent' in value && 'index' in value ? 'a cursor' : 'an object';
}

export function describeNode(node: TreeNode): string {
  switch (node.nodeType) {
    case ELEMENT_NODE:
      return `<${node.nodeName}>`;
    case ATTRIBUTE_NODE:
      return `the attribute ${node.nodeName}`;
    case TEXT_NODE:
      return `the text ${quote(node.data)}`;
    case CDATA_SECTION_NODE:
      return 'a CDATA section';
    case ENTITY_REFERENCE_NODE:
      return `the reference &${node.nodeName};`;
    case ENTITY_NODE:
      return `the entity ${node.nodeName}`;
    case PROCESSING_INSTRUCTION_NODE:
      return `the instruction <?${node.target}?>`;
    case COMMENT_NODE:
      return 'a comment';
    case DOCUMENT_NODE:
      return 'a document';
    case DOCUMENT_TYPE_NODE:
      return `<!DOCTYPE ${node.nodeName}>`;
    case DOCUMENT_FRAGMENT_NODE:
      return 'a fragment';
    case NOTATION_NODE:
      return `the notation ${node.nodeName}`;
  }
}

export function describeCharacter(codePoint: number): string {
  return `U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}`;
}
