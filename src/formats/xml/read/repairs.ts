/** The faults that the option `recover` mends. */

import { errorAt, LineIndex } from '../../shared/source-position.js';

/** A fault in the source that `recover` mended. */
export interface Repair {
  /** Which fault it was, for a program to tell them apart. */
  readonly kind:
    | 'leading-space'
    | 'trailing-nul'
    | 'html-entity'
    | 'bare-ampersand'
    | 'surrogate-pair'
    | 'undeclared-prefix'
    | 'encoding';
  /** What was wrong. */
  readonly message: string;
  /** The line of the fault, counted from 1. */
  readonly line: number;
  /** The column of the fault, counted from 1. */
  readonly column: number;
}

/**
 * Decides what becomes of a fault that can be mended: an error without `recover`, and with it a call of `onRepair`.
 */
export class Repairs {
  /** The undeclared prefixes that were met. Each is bound to `namespaceForUndeclared`. */
  readonly prefixes = new Set<string>();
  /** Whether any fault was mended. */
  hasMended = false;
  private index: [source: string, lines: LineIndex] | null = null;

  constructor(
    readonly isAllowed: boolean,
    private readonly onRepair: ((repair: Repair) => void) | undefined,
  ) {}

  /** Reports a fault that the caller goes on to mend, or else throws an error that names the option. */
  note(kind: Repair['kind'], message: string, source: string, offset: number): void {
    if (!this.isAllowed)
      throw errorAt(source, offset, `${message}. To open the file as it is, pass { recover: true }`);
    this.hasMended = true;
    if (!this.onRepair) return;
    if (this.index?.[0] !== source) this.index = [source, new LineIndex(source)];
    const { line, column } = this.index[1].positionOf(offset);
    this.onRepair(Object.freeze({ kind, message, line, column }));
  }
}

export const namespaceForUndeclared = (prefix: string): string => `urn:undeclared:${encodeURI(prefix)}`;
