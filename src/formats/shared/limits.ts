/** How much a parser will take. */
import { wrongType } from '../../core/node/arguments.js';
import { LimitError } from '../../core/node/errors.js';

/** Limits on input. Passing one is a `LimitError`, and `Infinity` lifts it. */
export interface Limits {
  /** Bytes, or code units of a string, with all external entities. 256 MiB by default. */
  readonly maxInputSize?: number;
  /** Nodes, attributes among them. 10 million by default. */
  readonly maxNodes?: number;
  /** Nested elements. 5,000 by default. */
  readonly maxDepth?: number;
  /** Characters that entities and defaults may add, a node counting as 16. 4 million by default. */
  readonly maxEntityExpansion?: number;
  /** The same as a multiple of the input's size. Only passing both is an error. 100 by default. */
  readonly maxEntityExpansionRatio?: number;
  /** Entities nested in entities. 200 by default. */
  readonly maxEntityDepth?: number;
}

const DEFAULTS: Required<Limits> = {
  maxInputSize: 256 * 1024 * 1024,
  maxNodes: 10_000_000,
  maxDepth: 5000,
  maxEntityExpansion: 4_000_000,
  maxEntityExpansionRatio: 100,
  maxEntityDepth: 200,
};

/** For input that we wrote ourselves, from a tree that is in memory already. */
export const ANY_SIZE: Limits = { maxInputSize: Infinity, maxNodes: Infinity, maxDepth: Infinity };

/** How many characters of expansion a node counts for, if an entity or a default adds it. */
export const NODE_WEIGHT = 16;

/** The same for a node that has to be built again. Unlike one that is shared, it takes memory of its own. */
const REBUILT_WEIGHT = 200;

export function limitOf(limits: Limits, option: keyof Limits): number {
  const value = limits[option] ?? DEFAULTS[option];
  return typeof value === 'number' && value >= 0
    ? value
    : wrongType(option, 'a number that is not negative', value);
}

export function failNodeLimit(maxNodes: number): never {
  throw new LimitError(`The input has more than ${maxNodes} nodes`, 'maxNodes');
}

/** Counts what one parse has used of its limits, and throws a `LimitError` when it passes one. */
export class Budget {
  readonly limits: Required<Limits>;
  inputSize = 0;
  nodes = 0;
  expansion = 0;
  private rebuilt = 0;

  /** `depth` is that of the element that the input goes into. */
  constructor(
    limits: Limits,
    private readonly depth = 0,
  ) {
    const options = Object.keys(DEFAULTS) as (keyof Limits)[];
    this.limits = { ...DEFAULTS };
    for (const option of options) Reflect.set(this.limits, option, limitOf(limits, option));
  }

  addInput(size: number): void {
    this.inputSize += size;
    const { maxInputSize } = this.limits;
    if (this.inputSize > maxInputSize) {
      throw new LimitError(`The input is larger than ${maxInputSize}`, 'maxInputSize');
    }
  }

  addNodes(count: number): void {
    this.nodes += count;
    if (this.nodes > this.limits.maxNodes) failNodeLimit(this.limits.maxNodes);
  }

  checkDepth(depth: number): void {
    const { maxDepth } = this.limits;
    // If the tree that the input goes into is too deep already, that was on purpose, and only the input counts.
    const total = this.depth > maxDepth ? depth : this.depth + depth;
    if (total > maxDepth) throw new LimitError(`Elements are nested more than ${maxDepth} deep`, 'maxDepth');
  }

  checkEntityDepth(depth: number): void {
    const { maxEntityDepth } = this.limits;
    if (depth <= maxEntityDepth) return;
    throw new LimitError(`Entities are nested more than ${maxEntityDepth} deep`, 'maxEntityDepth');
  }

  /** Counts characters that an entity or a default adds to the input. */
  expand(size: number): void {
    this.expansion += size;
    const { maxEntityExpansion, maxEntityExpansionRatio, maxInputSize } = this.limits;
    if (this.expansion <= maxEntityExpansion) return;
    if (this.expansion > maxEntityExpansionRatio * this.inputSize) {
      const reason = `The input expands by more than ${maxEntityExpansion} characters and ${maxEntityExpansionRatio} times its size`;
      throw new LimitError(reason, 'maxEntityExpansion');
    }
    // A large input may pass the ratio and still grow beyond any string.
    if (this.expansion > Math.max(maxInputSize, maxEntityExpansion)) {
      throw new LimitError(`The input expands by more than ${maxInputSize} characters`, 'maxInputSize');
    }
  }

  /**
   * Counts nodes that are built again from the same markup, as an unclosed `<b>` is in each later paragraph of
   * HTML.
   */
  rebuild(count: number): void {
    this.rebuilt += count;
    const { maxEntityExpansion, maxEntityExpansionRatio } = this.limits;
    const allowed = Math.max(
      maxEntityExpansion / NODE_WEIGHT,
      (maxEntityExpansionRatio * this.inputSize) / REBUILT_WEIGHT,
    );
    if (this.rebuilt <= allowed) return;
    throw new LimitError(
      `The input repeats its own markup in more than ${Math.floor(allowed)} nodes`,
      'maxEntityExpansion',
    );
  }

  /** Refuses a huge source with too many nodes before they are built, which would take gigabytes. */
  precheckNodeCount(source: string, opaque: readonly OpaqueSection[]): void {
    const { maxNodes } = this.limits;
    if (
      source.length > 4_000_000 &&
      source.length > 2 * maxNodes &&
      hasMoreNodesThan(source, opaque, maxNodes)
    ) {
      failNodeLimit(maxNodes);
    }
  }
}

/** Patterns for the start and the end of a section in which `<` opens no tag, such as a comment. They ignore case. */
export type OpaqueSection = readonly [open: string, close: string];

const LESS_THAN = 0x3c;
const GREATER_THAN = 0x3e;
const SLASH = 0x2f;
const EQUALS = 0x3d;
const QUOTE = 0x22;
const APOSTROPHE = 0x27;
/** Setting this bit makes an ASCII letter lower case. */
const LOWER_CASE = 0x20;

/** A quick estimate, without parsing: it counts start tags, the `=` in them, and the texts between tags. */
function hasMoreNodesThan(source: string, opaque: readonly OpaqueSection[], limit: number): boolean {
  const opens = new RegExp(opaque.map(([open]) => `(${open})`).join('|'), 'iy');
  const closes = opaque.map(([, close]) => new RegExp(close, 'gi'));
  /** What follows the `<` of each opaque section. It spares most tags the pattern. */
  const initials = new Set(opaque.map(([open]) => open.replaceAll('\\', '').charCodeAt(1) | LOWER_CASE));
  let count = 0;
  // Each round takes a text, if there is one, and then a tag or section. It ends with `at` on the last character.
  for (let at = 0; at < source.length && count <= limit; at++) {
    if (source.charCodeAt(at) !== LESS_THAN) {
      at = source.indexOf('<', at);
      if (at < 0) break;
      count++;
    }
    if (source.charCodeAt(at + 1) !== SLASH) count++;
    opens.lastIndex = at;
    const match = initials.has(source.charCodeAt(at + 1) | LOWER_CASE) && opens.exec(source);
    if (match) {
      const close = closes[match.indexOf(match[0], 1) - 1];
      close.lastIndex = at + match[0].length;
      at = close.test(source) ? close.lastIndex - 1 : source.length;
      continue;
    }
    for (; at < source.length; at++) {
      const code = source.charCodeAt(at);
      if (code === GREATER_THAN) break;
      if (code === EQUALS) count++;
      if (code === QUOTE || code === APOSTROPHE) at = Math.max(at, source.indexOf(source[at], at + 1));
    }
  }
  return count > limit;
}
