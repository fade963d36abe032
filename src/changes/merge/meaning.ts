/**
 * Makes a merged document mean what its text would mean if it were read again. One side may change a namespace
 * declaration or the DTD, while the other adds nodes that were read under the old one.
 */

import { attribute } from '../../core/node/builders.js';
import { ENTITY_REFERENCE_NODE } from '../../core/node/constants.js';
import { ParseError } from '../../core/node/errors.js';
import { isDocumentType, isElement, isText } from '../../core/node/guards.js';
import { findDuplicate } from '../../core/node/hierarchy.js';
import { isEqualJson } from '../../core/node/json.js';
import { childrenOf, EMPTY, revise, withAttributes } from '../../core/node/records.js';
import type { Rope } from '../../core/node/rope.js';
import { makeRope, marksIn, spliceRope } from '../../core/node/rope.js';
import { makeMark, marksOf, withMarks } from '../../core/node/spelling.js';
import { ropeOf, textIn, withRope } from '../../core/node/text.js';
import type {
  AttributeNode,
  DocumentNode,
  DocumentTypeNode,
  ElementNode,
  TextNode,
  TreeNode,
} from '../../core/node/types.js';
import { findAttribute } from '../../core/tree/attributes.js';
import type { Cursor } from '../../core/tree/cursor.js';
import { bindingsOf } from '../../core/tree/namespaces.js';
import { transform } from '../../core/tree/update.js';
import { isSameList } from '../../core/util/sequences.js';
import { preorder } from '../../core/util/walk.js';
import { dtdOf } from '../../formats/xml/dtd.js';
import { parseXml } from '../../formats/xml/read/parse.js';
import { expandedChildren, type MatchNode } from '../diff/match-node.js';
import { SIDES } from '../three-way/sides.js';
import type { Three } from '../three-way/values.js';
import { merge3 } from '../three-way/values.js';
import type { BaseNode } from './base-node.js';
import type { ConflictResolver, Versions } from './conflicts.js';
import { mergeLines } from './text.js';

/** The DTD that an internal subset declares, or `null` if it is not well-formed. */
function readSubset(subset: string | null): DocumentTypeNode | null {
  try {
    return parseXml(`<!DOCTYPE r [${subset ?? ''}]><r/>`).childNodes[0] as DocumentTypeNode;
  } catch (error) {
    if (error instanceof ParseError) return null;
    throw error;
  }
}

/** Both sides' changes to a document type, its internal subset by lines. `null` if they are in conflict. */
export function mergeDoctype(versions: Three<DocumentTypeNode>): DocumentTypeNode | null {
  const names = merge3(
    ...(versions.map(({ nodeName, publicId, systemId }) => ({
      nodeName,
      publicId,
      systemId,
    })) as unknown as Three<object>),
  );
  const subsets = versions.map(({ internalSubset }) => internalSubset) as unknown as Three<string | null>;
  const whole = merge3(...versions, (a, b) => a.internalSubset === b.internalSubset)?.value;
  if (!names || whole) return names && whole ? revise(whole, names.value) : null;
  const subset = mergeLines(
    subsets.map((text) => makeRope(text ?? '', EMPTY)) as unknown as Three<Rope>,
  )?.data;
  const read = subset === undefined ? null : readSubset(subset);
  // What came from an external subset can't be read again here.
  const counts = (doctype: DocumentTypeNode | null): string =>
    `${doctype?.entities.length} ${doctype?.attributeDeclarations.length}`;
  if (!read || versions.some((doctype) => counts(doctype) !== counts(readSubset(doctype.internalSubset))))
    return null;
  const { internalSubset, entities, notations, attributeDeclarations, elementContent } = read;
  return revise(versions[1], {
    ...names.value,
    internalSubset,
    entities,
    notations,
    attributeDeclarations,
    elementContent,
  });
}

/** What the declarations around a place bind a prefix to. Unlike `locateNamespace` it doesn't ask the elements' own names. */
function namespaceInText(place: Cursor, prefix: string | null): string | null {
  const name = prefix ? `xmlns:${prefix}` : 'xmlns';
  for (let at: Cursor | null = place; at; at = at.parent) {
    const declaration = isElement(at.node) && findAttribute(at.node, name);
    if (declaration) return declaration.value || null;
  }
  return null;
}

/** A tree in which each name has the namespace that is declared for its prefix. */
function withDeclaredNamespaces(root: TreeNode): TreeNode {
  return transform(root, (node, cursor) => {
    if (!isElement(node)) return node;
    const rebound = <N extends ElementNode | AttributeNode>(named: N): N => {
      const namespaceURI = namespaceInText(cursor, named.prefix);
      return namespaceURI === named.namespaceURI || (named.prefix && !namespaceURI)
        ? named
        : revise(named, { namespaceURI } as never);
    };
    const attributes = node.attributes.map((one) =>
      one.prefix && !/^xml(?:ns)?$/.test(one.prefix) ? rebound(one) : one,
    );
    const element = node.localName === 'template' ? node : rebound(node);
    return isSameList(attributes, node.attributes) || findDuplicate(attributes)
      ? element
      : withAttributes(element, attributes);
  });
}

function changesNamespaces(root: MatchNode): boolean {
  return preorder([root, root.partner as MatchNode], expandedChildren).some(
    ({ node, partner, holdsMatched }) => {
      if (!isElement(node) || node === partner?.node) return false;
      const other = partner?.node as ElementNode | undefined;
      return other
        ? other.namespaceURI !== node.namespaceURI || !isEqualJson(bindingsOf(node), bindingsOf(other))
        : holdsMatched && bindingsOf(node).length > 0;
    },
  );
}

/** A tree with the entities' values and the attributes' defaults of its DTD. `onMissing` hears of a use that can't have them. */
function withDeclaredValues(
  root: TreeNode,
  doctype: DocumentTypeNode | undefined,
  changed: ReadonlySet<string>,
  onMissing: () => void,
): TreeNode {
  const entities = new Map(doctype?.entities.map((entity) => [entity.nodeName, entity]));
  function refreshed(rope: Rope, isValue: boolean): Rope | null {
    const stale = marksIn(rope).filter(({ source }) => changed.has(source.slice(1, -1)));
    return stale.length === 0
      ? null
      : stale.reduceRight((text, { offset, length, source }) => {
          const children = entities.get(source.slice(1, -1))?.childNodes;
          if (!children?.every((child) => isText(child) || child.nodeType === ENTITY_REFERENCE_NODE)) {
            onMissing();
            return text;
          }
          const data = isValue ? textIn(children).replace(/[\t\n\r]/g, ' ') : textIn(children);
          return spliceRope(
            text,
            offset,
            offset + length,
            makeRope(data, [makeMark(0, data.length, source)]),
          );
        }, rope);
  }
  function attributesOf({ nodeName, attributes }: ElementNode): AttributeNode[] {
    const declared = doctype ? dtdOf(doctype).attributeLists.get(nodeName)?.byName : undefined;
    const kept = attributes.flatMap((attribute) => {
      const defaultValue = declared?.get(attribute.nodeName)?.defaultValue ?? undefined;
      if (attribute.specified === false && defaultValue === undefined) return [];
      const rope = refreshed(makeRope(attribute.value, marksOf(attribute)), true);
      const value = attribute.specified === false ? defaultValue : (rope?.data ?? attribute.value);
      if (value === attribute.value && defaultValue === attribute.defaultValue) return attribute;
      return revise(attribute, {
        value,
        defaultValue,
        spelling: rope ? withMarks(attribute.spelling, marksIn(rope)) : attribute.spelling,
      });
    });
    const missing = [...(declared?.values() ?? EMPTY)].filter(
      ({ name, defaultValue }) => defaultValue !== null && !kept.some((one) => one.nodeName === name),
    );
    if (missing.some(({ name }) => /:|^xmlns$/.test(name))) onMissing();
    return kept.concat(
      missing.flatMap(({ name, defaultValue }) =>
        /:|^xmlns$/.test(name)
          ? []
          : revise(attribute(name, defaultValue as string), {
              specified: false,
              defaultValue: defaultValue as string,
            }),
      ),
    );
  }
  return transform(root, (node) => {
    if (isElement(node)) {
      const attributes = attributesOf(node);
      return isSameList(attributes, node.attributes) ? node : withAttributes(node, attributes);
    }
    if (node.nodeType === ENTITY_REFERENCE_NODE && changed.has(node.nodeName)) {
      const childNodes = entities.get(node.nodeName)?.childNodes;
      if (!childNodes) onMissing();
      return childNodes ? revise(node, { childNodes }) : node;
    }
    const rope = isText(node) && refreshed(ropeOf(node), false);
    return rope ? withRope(node as TextNode, rope) : node;
  });
}

export function asReadAgain(merged: TreeNode, base: BaseNode, resolver: ConflictResolver): TreeNode {
  const versions = base.versions as Three<TreeNode>;
  if ((merged as DocumentNode).contentType === 'text/html') return merged;
  let root = merged;
  const [doctype, ...doctypes] = [merged, ...versions].map((node) => childrenOf(node).find(isDocumentType));
  if (doctypes.some((other) => other?.internalSubset !== doctype?.internalSubset)) {
    const replacementOf = (one: DocumentTypeNode | undefined, name: string): string =>
      JSON.stringify(one?.entities.find(({ nodeName }) => nodeName === name)?.childNodes);
    const names = doctypes.flatMap((one) => one?.entities.map(({ nodeName }) => nodeName) ?? []);
    const changed = new Set(
      names.filter((name) =>
        doctypes.some(
          (one) => replacementOf(one, name) && replacementOf(one, name) !== replacementOf(doctype, name),
        ),
      ),
    );
    let isMissing = false;
    root = withDeclaredValues(root, doctype, changed, () => (isMissing = true));
    if (isMissing)
      resolver.insist(
        { kind: 'field', versions: doctypes.map((one) => one ?? null) as unknown as Versions },
        [],
      );
  }
  // A tree that was built may have namespaces that nothing declares. Its text then has no say.
  const isRebound =
    SIDES.some((side) => changesNamespaces(base.before[side] as MatchNode)) &&
    versions.every((version) => withDeclaredNamespaces(version) === version);
  return isRebound ? withDeclaredNamespaces(root) : root;
}
