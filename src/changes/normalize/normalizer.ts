/** Level 3's `normalizeDocument`, on a working tree, for the pure function and for drafts. */

import {
  ATTRIBUTE_NODE,
  CDATA_SECTION_NODE,
  COMMENT_NODE,
  ELEMENT_NODE,
  ENTITY_REFERENCE_NODE,
  TEXT_NODE,
} from '../../core/node/constants.js';
import { describeNode, fail } from '../../core/node/errors.js';
import { isElement } from '../../core/node/guards.js';
import { declaredPrefix, isXmlName } from '../../core/node/names.js';
import { makeText } from '../../core/node/records.js';
import { normalStateOf, UNKNOWN } from '../../core/node/seal.js';
import { isSpace } from '../../core/node/text.js';
import type { AttributeNode, CdataNode, DocumentNode, ElementNode, TreeNode } from '../../core/node/types.js';
import { doctypeIn, nodeNameOf } from '../../core/tree/read.js';
import { elementOf } from '../../core/working/navigation.js';
import { Working } from '../../core/working/working.js';
import { delimiterFault, illegalCharacter, isCharacter } from '../../formats/xml/characters.js';
import { WalkConditions } from '../../formats/xml/conditions.js';
import { fixNamespaces, NamespaceScope } from '../../formats/xml/namespace-scope.js';
import type { Editor } from '../operations/editor.js';
import { normalizeAttributes, normalizeChildren } from './normalize-operations.js';
import type { Flag } from './parameters.js';
import { ASSESS, type AttributeTypes, type Schema } from './schema.js';
import { SettledRecords } from './settled.js';

export const SEVERITY_WARNING = 1;
export const SEVERITY_ERROR = 2;
export const SEVERITY_FATAL_ERROR = 3;

/** Something that normalizing found, before it is given the form that the caller's handler expects. */
export interface Finding {
  readonly severity: 1 | 2 | 3;
  readonly type: string;
  readonly message: string;
  readonly node: Working;
}

/** What the pure function and a draft each supply. */
export interface NormalizerHost {
  readonly flags: Readonly<Record<Flag, boolean>>;
  readonly schema: Schema | null;
  readonly hasHandler: boolean;
  /** Says whether to go on. */
  report(finding: Finding): boolean;
  /**
   * Whether a node was made without regard to namespaces, as only a Level 3 draft can have it. No record shows that,
   * so with this function nothing is remembered from one run to the next.
   */
  isLevel1?(node: Working): boolean;
  /** Hears of the types that validating found, before any of its errors. */
  useTypes?(types: AttributeTypes | undefined): void;
}

const NO_SCHEMA =
  'there is no schema to validate against. Pass the parameter schema: what compileDtd(document) or compileRelaxNg(source) gives, from persistent-dom/validate';

/** A node whose parts are being visited, with the scope's mark and the count of events from before it. */
interface OpenNode {
  readonly node: Working;
  readonly scopeMark: number;
  readonly events: number;
}

/** One run of `normalizeDocument`, with the namespaces in scope and what the DTD says. */
export class Normalizer {
  private readonly scope = new NamespaceScope();
  private readonly isXml11: boolean;
  private readonly isHtml: boolean;
  private readonly elementContent: ReadonlySet<string>;
  private readonly declaredEmpty: ReadonlySet<string>;
  private readonly hasDtd: boolean;
  /** The attributes that were marked as IDs before. */
  private readonly markedIds: Working[] = [];
  private readonly settled: SettledRecords | null;
  private reports = 0;
  private isStopped = false;

  constructor(
    private readonly editor: Editor,
    private readonly root: Working,
    private readonly host: NormalizerHost,
  ) {
    const document = root.snapshot() as DocumentNode;
    const doctype = doctypeIn(document);
    this.isXml11 = document.xmlVersion === '1.1';
    this.isHtml = document.contentType === 'text/html';
    this.hasDtd = Boolean(doctype?.systemId || doctype?.internalSubset);
    this.elementContent = new Set(doctype?.elementContent);
    this.declaredEmpty = new Set(
      doctype?.entities.filter((entity) => entity.replacementText === '').map(nodeNameOf),
    );
    const settings = [host.flags, this.isXml11, this.isHtml];
    this.settled = host.isLevel1
      ? null
      : new SettledRecords(new WalkConditions(settings, doctype, this.scope));
  }

  /** Grows with all that a later run must not miss: changes, reports, and the IDs that validating decides again. */
  private get events(): number {
    const { flags } = this.host;
    const ids = flags.validate || flags['validate-if-schema'] ? this.markedIds.length : 0;
    return this.editor.version + this.reports + ids;
  }

  run(): void {
    const { settled } = this;
    /** Nodes to enter, and below the parts of each the note for leaving it. */
    const pending: (Working | OpenNode)[] = [this.root];
    for (let next = pending.pop(); next && !this.isStopped; next = pending.pop()) {
      if (!(next instanceof Working)) {
        this.scope.restore(next.scopeMark);
        if (next.events === this.events) settled?.add(next.node.record);
        continue;
      }
      pending.push({ node: next, scopeMark: this.scope.mark, events: this.events });
      this.check(next);
      if (!('childNodes' in next.record) || next.locksParts || this.isStopped) continue;
      if (next.record.nodeType === ELEMENT_NODE) this.normalizeElement(next);
      if (!this.isStopped) this.normalizeList(next);
      const { children } = next;
      const unsettled: Working[] = [];
      for (let index = 0; index < children.length; index++) {
        if (!settled?.has(children.recordAt(index))) unsettled.push(children.at(index) as Working);
      }
      for (const child of unsettled.reverse()) pending.push(child);
      if (next.content) pending.push(next.content);
    }
    if (!this.isStopped) this.validate();
  }

  /** Validates the normalized tree, and decides its IDs again. */
  private validate(): void {
    const { editor, root, host } = this;
    const { flags, schema } = host;
    if (!flags.validate && !flags['validate-if-schema']) return;
    if (!schema) {
      if (!flags.validate && !this.hasDtd) return;
      // With nobody to tell, the tree would pass for validated.
      if (!host.hasHandler) fail('NotSupportedError', `Can't validate: ${NO_SCHEMA}`);
      this.report(SEVERITY_ERROR, 'no-schema-available', root, NO_SCHEMA);
      return;
    }
    const { errors, ids, attributeTypes } = schema[ASSESS](root.snapshot());
    const declaredIds = new Set(ids?.map((path) => root.descend(path)));
    for (const attribute of ids ? [...this.markedIds, ...declaredIds] : []) {
      if (!attribute.isLocked) editor.set(attribute, 'isId', declaredIds.has(attribute) || null);
    }
    host.useTypes?.(attributeTypes);
    // All nodes are found first, since a draft's handler may change the tree.
    const findings = errors.map(({ path, message }) => ({ message, node: root.descend(path) }));
    findings.every((finding) =>
      host.report({ severity: SEVERITY_ERROR, type: 'validation-error', ...finding }),
    );
  }

  private report(severity: Finding['severity'], type: string, node: Working, reason: string): void {
    if (this.isStopped) return;
    this.reports++;
    const message = `In ${describeNode(node.record)}: ${reason}`;
    this.isStopped = !this.host.report({ severity, type, message, node });
  }

  private normalizeList(parent: Working): void {
    const { editor } = this;
    const { flags } = this.host;
    const { children } = parent;
    const keepsAll = flags.comments && flags['cdata-sections'] && flags.entities;
    for (let index = 0; index < children.length && !keepsAll; ) {
      const replacement = this.replacementFor(children.recordAt(index));
      if (replacement) {
        editor.remove(parent, index, 1);
        editor.insert(
          parent,
          index,
          replacement.map((node) => new Working(node)),
        );
      } else {
        index++;
      }
    }
    const characters = flags['normalize-characters'];
    // Any seal but `UNKNOWN` says that the list itself is normal, whatever is inside its elements.
    const isNormal =
      isElement(parent.record) && !parent.isDirty && (normalStateOf(parent.record) ?? UNKNOWN) !== UNKNOWN;
    if (characters || !isNormal) normalizeChildren(editor, parent, { characters });
    const dropsSpace =
      !flags['element-content-whitespace'] &&
      parent.record.nodeType === ELEMENT_NODE &&
      this.elementContent.has(parent.record.nodeName);
    for (let index = 0; index < children.length && !this.isStopped; index++) {
      const child = children.recordAt(index);
      if (dropsSpace && child.nodeType === TEXT_NODE && isSpace(child.data)) {
        editor.remove(parent, index--, 1);
      } else if (child.nodeType === CDATA_SECTION_NODE && child.data.includes(']]>')) {
        index += this.splitCdata(children.at(index) as Working);
      }
    }
  }

  /** What the parameters put in a node's place, or `null` if it stays. */
  private replacementFor(node: TreeNode): readonly TreeNode[] | null {
    const { flags } = this.host;
    if (node.nodeType === COMMENT_NODE && !flags.comments) return [];
    if (node.nodeType === CDATA_SECTION_NODE && !flags['cdata-sections']) return [makeText(node.data)];
    if (node.nodeType !== ENTITY_REFERENCE_NODE || flags.entities) return null;
    // A reference to an entity that was never read has to stay, or its content would be lost.
    return node.childNodes.length > 0 || this.declaredEmpty.has(node.nodeName) ? node.childNodes : null;
  }

  /** Gives the number of sections that it added. */
  private splitCdata(section: Working): number {
    if (!this.host.flags['split-cdata-sections']) {
      this.report(SEVERITY_ERROR, 'invalid-data-in-cdata-section', section, 'it contains "]]>"');
      return 0;
    }
    const ends = [...(section.record as CdataNode).data.matchAll(/\]\]>/g)];
    for (const { index } of ends.reverse()) this.editor.split(section, index + 2);
    this.report(SEVERITY_WARNING, 'cdata-sections-splitted', section, 'it was split at "]]>"');
    return ends.length;
  }

  private normalizeElement(element: Working): void {
    const { editor } = this;
    const { flags } = this.host;
    for (const attribute of element.attributes.all()) {
      if ((attribute.snapshot() as AttributeNode).childNodes) this.normalizeList(attribute);
    }
    normalizeAttributes(editor, element, { characters: flags['normalize-characters'] });
    if (flags.namespaces && !this.isHtml) this.fixNamespaces(element);
    for (const attribute of element.attributes.all()) {
      const isDropped =
        flags.namespaces &&
        !flags['namespace-declarations'] &&
        declaredPrefix(attribute.record as AttributeNode) !== null;
      if (isDropped) editor.removeAttribute(attribute);
      else this.check(attribute);
      if (!isDropped && (attribute.record as AttributeNode).isId) this.markedIds.push(attribute);
    }
  }

  private fixNamespaces(element: Working): void {
    const { attributes } = element;
    for (const node of [element, ...attributes.all()]) {
      if (this.host.isLevel1?.(node)) {
        this.report(
          SEVERITY_ERROR,
          'level-1-node',
          node,
          'it was made without a namespace, so it has none to fix',
        );
      }
    }
    const before: ElementNode = elementOf(element);
    const after = fixNamespaces(before, this.scope, this.isXml11, (reason, index) => {
      const node = attributes.at(index) ?? element;
      if (!this.host.isLevel1?.(node)) this.report(SEVERITY_ERROR, 'namespace-error', node, reason);
    });
    after.forEach((attribute, index) => {
      if (index >= before.attributes.length) {
        this.editor.addAttribute(element, new Working(attribute));
      } else if (attribute !== before.attributes[index]) {
        this.editor.resetAttribute(attributes.at(index) as Working, attribute);
      }
    });
  }

  private check(node: Working): void {
    const { flags } = this.host;
    const record = node.record.nodeType === ATTRIBUTE_NODE ? node.snapshot() : node.record;
    const name = 'nodeName' in record || 'target' in record ? nodeNameOf(record) : null;
    const value = 'data' in record ? record.data : 'value' in record ? record.value : '';
    if (flags['well-formed'] && !this.isHtml) {
      if (name !== null && !isXmlName(name)) {
        this.report(SEVERITY_ERROR, 'wf-invalid-character-in-node-name', node, 'its name is not an XML name');
      }
      const fault = this.valueFault(record, value);
      if (fault) this.report(SEVERITY_ERROR, 'wf-invalid-character', node, fault);
    }
    if (
      flags['check-character-normalization'] &&
      [name ?? '', value].some((text) => text !== text.normalize('NFC'))
    ) {
      this.report(
        SEVERITY_ERROR,
        'check-character-normalization-failure',
        node,
        'it is not in Unicode normalization form C',
      );
    }
  }

  private valueFault(node: TreeNode, value: string): string | null {
    for (const [suspect] of value.matchAll(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu)) {
      if (!isCharacter(suspect.charCodeAt(0), this.isXml11)) {
        return illegalCharacter(suspect.charCodeAt(0), this.isXml11);
      }
    }
    return delimiterFault(node);
  }
}
