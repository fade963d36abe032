/** XML's constraint that a standalone document means the same without the declarations outside it. */

import { ELEMENT_NODE, ENTITY_REFERENCE_NODE } from '../../core/node/constants.js';
import { childrenOf } from '../../core/node/records.js';
import { marksOf } from '../../core/node/spelling.js';
import { isBlank } from '../../core/node/text.js';
import type { AttributeNode, DocumentNode, ElementNode, PathStep, TreeNode } from '../../core/node/types.js';
import { computeBottomUp } from '../../core/util/walk.js';
import { normalizeValue } from '../../formats/xml/dtd.js';
import { contentOf } from '../content.js';
import type { Finding } from '../grammar.js';
import type { Declarations } from './declarations.js';

/** An attribute's value before its type had it trimmed, which the parser keeps as one mark over all of it. */
function untrimmedValue(attribute: AttributeNode): string {
  const [mark] = marksOf(attribute);
  if (mark?.offset !== 0 || mark.length !== attribute.value.length) return attribute.value;
  return mark.source.replace(/\r\n|[\t\r\n]|&#(?:0*32|x0*20);/g, ' ');
}

/** How a node relies on a declaration outside the document, and where below the node. */
type Reliance = Finding;

/** The mistake is the one `standalone="yes"`, so it gives one error, at the first place that belies it. */
export class StandaloneCheck {
  /** For each record: its own reliance, or the index of the first child that has one, or -1. */
  private readonly known = new WeakMap<TreeNode, Reliance | number>();

  constructor(private readonly declarations: Declarations) {}

  check(document: DocumentNode): Finding[] {
    const { known } = this;
    computeBottomUp<TreeNode>(
      document,
      childrenOf,
      (node) => !('childNodes' in node) || known.has(node),
      (node) =>
        known.set(
          node,
          this.relianceOf(node) ?? childrenOf(node).findIndex((child) => (known.get(child) ?? -1) !== -1),
        ),
    );
    const path: PathStep[] = [];
    for (let node: TreeNode = document; ; ) {
      const found: Reliance | number = known.get(node) ?? -1;
      if (found === -1) return [];
      if (typeof found !== 'number') {
        const message = `The document says standalone="yes", but ${found.message} is declared outside it. Say standalone="no"`;
        return [{ path: [...path, ...found.path], message }];
      }
      path.push(found);
      node = childrenOf(node)[found];
    }
  }

  private relianceOf(node: TreeNode): Reliance | undefined {
    if (node.nodeType === ELEMENT_NODE) return this.inAttributes(node) ?? this.inSpace(node);
    const isOutside =
      node.nodeType === ENTITY_REFERENCE_NODE &&
      this.declarations.dtd.entities.get(node.nodeName)?.isDeclaredOutside;
    return isOutside ? { path: [], message: `the entity &${node.nodeName};` } : undefined;
  }

  private inAttributes({ nodeName, attributes }: ElementNode): Reliance | undefined {
    const definitions = this.declarations.attributes.get(nodeName);
    if (!definitions) return undefined;
    const specified = new Set<string>();
    for (const [index, attribute] of attributes.entries()) {
      const definition = definitions.get(attribute.nodeName);
      if (!definition?.isDeclaredOutside || attribute.specified === false) continue;
      specified.add(attribute.nodeName);
      const path = [`@${index}` as const];
      const value = untrimmedValue(attribute);
      if (value !== normalizeValue(value, definition.type)) {
        return { path, message: `the type that trims the spaces in the attribute ${attribute.nodeName}` };
      }
    }
    const defaulted = this.declarations.dtd.attributeLists
      .get(nodeName)
      ?.defaults.find(({ name }) => definitions.get(name)?.isDeclaredOutside && !specified.has(name));
    return (
      defaulted && { path: [], message: `the default for the attribute ${defaulted.name} of <${nodeName}>` }
    );
  }

  private inSpace(element: ElementNode): Reliance | undefined {
    const type = this.declarations.elements.get(element.nodeName);
    if (type?.content !== 'children' || !type.isDeclaredOutside) return undefined;
    const { nodes, paths } = contentOf(element);
    const first = nodes.findIndex((node) => isBlank(node) && node.data !== '');
    const message = `the content model that makes the white space in <${element.nodeName}> ignorable`;
    return first < 0 ? undefined : { path: paths?.[first] ?? [first], message };
  }
}
