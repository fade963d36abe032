import { TEXT_NODE } from '../../../core/node/constants.js';
import { EMPTY, list, referenceWith } from '../../../core/node/records.js';
import { makeMark } from '../../../core/node/spelling.js';
import type { ContentNode, EntityReferenceNode, Mark } from '../../../core/node/types.js';
import { NODE_WEIGHT } from '../../shared/limits.js';
import { lineEnds, PREDEFINED, referenceTo, usualSpelling } from '../characters.js';
import type { Entity } from '../dtd.js';
import type { ParseContext } from './context.js';
import { readCharacterReference, readEntityName } from './markup.js';
import { repairReference } from './reference-repairs.js';
import type { Scanner } from './scanner.js';

/** A growing list of nodes. Its last text stays open, so that `a&amp;b` becomes one node and not three. */
export class NodeBuffer {
  readonly nodes: ContentNode[] = [];
  /** How many of `nodes` count. Shortening the array would cost more than writing over it. */
  size = 0;
  /**
   * The "silent" references: those that expand to nothing and touch no text that could carry a mark. Here a mark's
   * offset is an index in `nodes`.
   */
  readonly silent: Mark[] = [];
  /** The open text. */
  data = '';
  private marks: Mark[] | null = null;

  /** Adds text that the source spelled in another way than the serializer would. */
  addSpelled(data: string, source: string): void {
    this.marks ??= [];
    this.marks.push(makeMark(this.data.length, data.length, source));
    this.data += data;
  }

  push(node: ContentNode): void {
    this.flush();
    this.nodes[this.size++] = node;
  }

  /** Closes the open text. */
  flush(): void {
    const { data, marks } = this;
    if (data === '' && !marks) return;
    this.data = '';
    this.marks = null;
    if (data === '') {
      for (const { source } of marks ?? []) this.silent.push(makeMark(this.size, 0, source));
    } else if (!marks) {
      this.nodes[this.size++] = Object.freeze({ nodeType: TEXT_NODE, data });
    } else {
      this.nodes[this.size++] = Object.freeze({
        nodeType: TEXT_NODE,
        data,
        spelling: Object.freeze({ marks: list(marks) }),
      });
    }
  }

  /** Takes away the nodes from an index on. */
  take(start: number): readonly ContentNode[] {
    this.flush();
    const end = this.size;
    this.size = start;
    return end === start ? EMPTY : Object.freeze(this.nodes.slice(start, end));
  }
}

/** What an entity was read as, and what to charge to the budget for each further use. */
interface Expansion {
  readonly nodes: readonly ContentNode[];
  /** The namespace scope in which `nodes` are right, or `null` if they have no elements and are right in any. */
  readonly scope: object | null;
  readonly size: number;
  readonly nodeCount: number;
  readonly depth: number;
}

/** What the text parser needs of the content parser, to read the markup in an entity. */
export interface ContentReader {
  /** Stands for the namespaces in scope, on which the meaning of markup depends. */
  readonly scopeIdentity: object;
  readonly depth: number;
  /** The greatest depth that was reached. */
  deepest: number;
  readContent(scanner: Scanner): readonly ContentNode[];
}

const PLAIN_TEXT = /[^<&>\r\n\x85\u2028]*/y;
const PLAIN_VALUE = /[^<&>"'\t\r\n\x85\u2028]*/y;

/**
 * Reads character data and references, in content and in attribute values. Where a method takes a `quote`, that is
 * the value's quote, or `''` in content.
 */
export class TextParser {
  private readonly context: ParseContext;
  private readonly lineEnd: RegExp;
  // An entity is read once, and its records are shared by all its uses, each of which is only charged for. So a
  // "billion laughs" document reaches its limit at once, without being built.
  private readonly inContent = new Map<Entity, Expansion>();
  private readonly inValues = new Map<Entity, Expansion>();
  private readonly references = new Map<string, EntityReferenceNode>();

  constructor(context: ParseContext) {
    this.context = context;
    this.lineEnd = new RegExp(lineEnds(context.isXml11).source, 'y');
  }

  /** Reads character data up to the next `<` or the end. */
  readText(scanner: Scanner, buffer: NodeBuffer, content: ContentReader): void {
    for (;;) {
      buffer.data += scanner.match(PLAIN_TEXT);
      const next = scanner.source[scanner.position];
      if (next === undefined || next === '<') return;
      if (next === '>' && scanner.source.endsWith(']]', scanner.position)) {
        scanner.fail('Text can\'t contain "]]>": write ]]&gt;', scanner.position - 2);
      }
      if (next === '&') this.readReference(scanner, buffer, '', content);
      else this.readCharacter(scanner, buffer, '');
    }
  }

  /** Reads an attribute's value and its closing quote, or in an entity everything up to the end. */
  readValue(scanner: Scanner, quote: string, { isEntity = false } = {}): NodeBuffer {
    const start = scanner.position - 1;
    const buffer = new NodeBuffer();
    for (;;) {
      buffer.data += scanner.match(PLAIN_VALUE);
      const next = scanner.source[scanner.position];
      if (isEntity ? next === undefined : scanner.take(quote)) return buffer;
      if (next === undefined) scanner.fail(`This value is never closed with ${quote}`, start);
      if (next === '<') {
        scanner.fail('An attribute\'s value can\'t contain "<": write &lt;, or close its quote');
      }
      if (next === '&') this.readReference(scanner, buffer, quote, null);
      else this.readCharacter(scanner, buffer, quote);
    }
  }

  /** Adds what the source from `start` on stands for, with a mark unless it was spelled as `usual`. */
  private add(scanner: Scanner, buffer: NodeBuffer, data: string, start: number, usual: string | null): void {
    const source =
      this.context.keepsSpelling && !scanner.origin ? scanner.source.slice(start, scanner.position) : null;
    if (source === null || source === usual) buffer.data += data;
    else buffer.addSpelled(data, source);
  }

  private readCharacter(scanner: Scanner, buffer: NodeBuffer, quote: string): void {
    const start = scanner.position;
    let character =
      !scanner.origin && scanner.match(this.lineEnd) ? '\n' : scanner.source[scanner.position++];
    if (quote !== '' && '\t\n\r'.includes(character)) character = ' ';
    this.add(scanner, buffer, character, start, usualSpelling(character, quote, this.context.lineEnd));
  }

  private readReference(
    scanner: Scanner,
    buffer: NodeBuffer,
    quote: string,
    content: ContentReader | null,
  ): void {
    const { context } = this;
    const start = scanner.position;
    // A repair is not spelled as it was, or the file would be saved with its fault.
    const mended = scanner.repairs && repairReference(scanner, context);
    if (mended) {
      if (mended === '&' || !context.keepsSpelling) buffer.data += mended;
      else buffer.addSpelled(mended, [...mended].map(referenceTo).join(''));
      return;
    }
    const name = scanner.sees('&#') ? null : readEntityName(scanner);
    const character = name === null ? readCharacterReference(scanner, context.isXml11) : PREDEFINED.get(name);
    if (character !== undefined) {
      this.add(scanner, buffer, character, start, usualSpelling(character, quote, context.lineEnd));
      return;
    }
    const entity = context.entity(name as string, scanner, start);
    if (entity && entity.systemId !== null && !content) {
      scanner.fail(`An attribute's value can't refer to the external entity &${name};`, start);
    }
    const nodes = entity ? this.expand(entity, scanner, start, content) : null;
    if (!nodes || context.keepsReferences) {
      buffer.push(this.referenceTo(name as string, nodes));
    } else if (nodes.length === 0) {
      this.add(scanner, buffer, '', start, null);
    } else if (nodes.length === 1 && nodes[0].nodeType === TEXT_NODE) {
      this.add(scanner, buffer, nodes[0].data, start, null);
    } else {
      for (const node of nodes) {
        if (node.nodeType === TEXT_NODE) buffer.data += node.data;
        else buffer.push(node);
      }
    }
  }

  private referenceTo(name: string, nodes: readonly ContentNode[] | null): EntityReferenceNode {
    let reference = this.references.get(name);
    if (reference?.childNodes !== (nodes ?? EMPTY)) {
      reference = referenceWith(name, nodes);
      this.references.set(name, reference);
    }
    return reference;
  }

  /** The nodes that an entity stands for in content, or without `content` in a value. `null` if it is unread. */
  expand(
    entity: Entity,
    from: Scanner,
    offset: number,
    content: ContentReader | null,
  ): readonly ContentNode[] | null {
    const { context } = this;
    const { budget } = context;
    const expansions = content ? this.inContent : this.inValues;
    const known = expansions.get(entity);
    if (known && (known.scope === null || known.scope === content?.scopeIdentity)) {
      budget.expand(known.size);
      budget.addNodes(known.nodeCount);
      if (content) {
        content.deepest = Math.max(content.deepest, content.depth + known.depth);
        budget.checkDepth(content.deepest);
      }
      return known.nodes;
    }
    const { expansion, nodes: nodesBefore } = budget;
    const scanner = context.enterEntity(entity, { scanner: from, offset, label: `&${entity.nodeName};` });
    if (!scanner) return null;
    // Measures how deep the entity's own elements nest, for checking `maxDepth` at its later uses.
    const deepest = content?.deepest ?? 0;
    if (content) content.deepest = content.depth;
    const nodes = content
      ? content.readContent(scanner)
      : this.readValue(scanner, '"', { isEntity: true }).take(0);
    context.leaveEntity(entity);
    budget.expand(NODE_WEIGHT * nodes.filter((node) => node.nodeType !== TEXT_NODE).length);
    if (context.keepsReferences) budget.addNodes(nodes.length);
    if (known) budget.rebuild(nodes.length + budget.nodes - nodesBefore);
    const depth = content ? content.deepest - content.depth : 0;
    if (content) content.deepest = Math.max(deepest, content.deepest);
    const scope = content && depth > 0 ? content.scopeIdentity : null;
    expansions.set(entity, {
      nodes,
      scope,
      depth,
      size: budget.expansion - expansion,
      nodeCount: budget.nodes - nodesBefore,
    });
    return nodes;
  }
}
