import type { PathStep, TreeNode } from './types.js';

type DomErrorName =
  | 'HierarchyRequestError'
  | 'IndexSizeError'
  | 'InUseAttributeError'
  | 'InvalidCharacterError'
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

/** Input that is larger than a limit allows. */
export class LimitError extends Error {
  override readonly name = 'LimitError';
  /** The option that raises the limit. */
  readonly option: string;

  constructor(reason: string, option: string) {
    super(`${reason}. If you trust the input, raise the option ${option}`);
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
  return Array.isArray(value) ? 'an array' : 'an object';
}

export function describeNode(node: TreeNode): string {
  switch (node.nodeType) {
    case 1:
      return `<${node.nodeName}>`;
    case 2:
      return `the attribute ${node.nodeName}`;
    case 3:
      return `the text ${quote(node.data)}`;
    case 4:
      return 'a CDATA section';
    case 5:
      return `the reference &${node.nodeName};`;
    case 6:
      return `the entity ${node.nodeName}`;
    case 7:
      return `the instruction <?${node.target}?>`;
    case 8:
      return 'a comment';
    case 9:
      return 'a document';
    case 10:
      return `<!DOCTYPE ${node.nodeName}>`;
    case 11:
      return 'a fragment';
    case 12:
      return `the notation ${node.nodeName}`;
  }
}

export function describeCharacter(codePoint: number): string {
  return `U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}`;
}
