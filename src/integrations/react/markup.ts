import type { ComponentType, ReactElement, ReactNode } from 'react';
import * as React from 'react';
import { ELEMENT_NODE } from '../../core/node/constants.js';
import { DROPS_NEWLINE, RAW_TEXT, VOID } from '../../core/node/html-elements.js';
import { own } from '../../core/node/own.js';
import { isSpace, isTextual, textIn } from '../../core/node/text.js';
import type { ElementNode, TreeNode } from '../../core/node/types.js';
import { attributesOf, attributesRef } from './attributes.js';
import { propsOf } from './props.js';
import { rawTextProps } from './raw-text.js';
import { type GetPath, type Row, useKeyedChildren, useRootPath } from './rows.js';
import { nameIn, type Scope, scopeInside, scopeOf, tagOf } from './tags.js';

/** What a component gets for the element that it stands in for. */
export interface ElementProps {
  /** The element's record, which is the same object until something in it changes. */
  readonly node: ElementNode;
  /** The element's attributes as React props, to spread. */
  readonly attributes: Readonly<Record<string, unknown>>;
  /** Gives the element's path at the time of the call, for an event handler to edit by. */
  readonly getPath: GetPath;
  /** The element's children, rendered already. */
  readonly children?: ReactNode;
}

/** The props of `Markup`. */
export interface MarkupProps {
  /** The tree to show. After an edit, only what changed is rendered again. */
  readonly node: TreeNode;
  /** Your own components, by the local name of the elements that they stand in for. */
  readonly components?: Readonly<Record<string, ComponentType<ElementProps>>> | undefined;
  /** Where `node` stands, if it is a part of a larger tree. */
  readonly getPath?: GetPath | undefined;
}

/** What a node is told by those above it. */
interface Surroundings {
  readonly components: MarkupProps['components'];
  /** The scope of the parent's children. At the root it isn't known. */
  readonly outer: Scope | undefined;
  readonly depth: number;
}

interface NodeProps extends Surroundings {
  readonly node: TreeNode;
  readonly getPath: GetPath;
}

/** Elements in which React complains of white space. A browser shows none there, so it is left out. */
const TABLE_PARTS = /^(?:html|head|table|thead|tbody|tfoot|tr|colgroup)$/;
/** As deep as Chromium's parser nests. React recurses and would overflow the stack, so below it only text is shown. */
const MAX_DEPTH = 512;

function childrenOf(name: string, rows: readonly Row[], inside: Surroundings): ReactNode {
  const shown = rows.filter(({ node }) =>
    isTextual(node) ? !(TABLE_PARTS.test(name) && isSpace(node.data)) : 'childNodes' in node,
  );
  // React wants one string in a title or an option.
  if (name === 'title' || inside.depth > MAX_DEPTH || shown.every(({ node }) => isTextual(node)))
    return textIn(shown.map(({ node }) => node)) || undefined;
  const children: ReactElement[] = shown.map(({ key, node, getPath }) =>
    isTextual(node)
      ? React.createElement(React.Fragment, { key }, node.data)
      : React.createElement(MarkupNode, { key, node, getPath, ...inside }),
  );
  // HTML drops a line break after `<pre>`, and React guards only a lone string. A boundary writes a comment between.
  const first = shown[0].node;
  if (DROPS_NEWLINE.has(name) && isTextual(first) && first.data.startsWith('\n'))
    children.unshift(React.createElement(React.Suspense, { key: 'line break' }));
  return children;
}

function renderElement(node: ElementNode, rows: readonly Row[], place: NodeProps): ReactNode {
  const { components, outer, depth, getPath } = place;
  const scope = scopeOf(node, outer);
  const name = nameIn(node, scope);
  const tag = tagOf(node, scope);
  const inside = { components, outer: scopeInside(node, scope), depth: depth + 1 };
  // A textarea's text is among its props.
  const children = VOID.has(name) || name === 'textarea' ? undefined : childrenOf(name, rows, inside);
  const attributes = attributesOf(node, scope);
  const isForComponent = components !== undefined && Object.hasOwn(components, node.localName);
  const props = propsOf(node, attributes, { scope, outer, isForComponent });
  if (isForComponent)
    return React.createElement(components[node.localName], { node, attributes: props, getPath }, children);
  // SVG draws nothing of an element that it doesn't know, where HTML shows the children.
  if (tag === null) return scope === 'svg' ? null : childrenOf(name, rows, inside);

  const isRaw = scope === 'html' ? RAW_TEXT.has(tag) : tag === 'style';
  const content = isRaw ? rawTextProps(node, tag, scope, textIn([node])) : { children };
  // A browser that runs scripts reads all in a `noscript` as one text.
  if (tag === 'noscript') props.suppressHydrationWarning = true;
  return React.createElement(tag, { ...props, ...content, ref: attributesRef(attributes) });
}

const MarkupNode: ComponentType<NodeProps> = /* @__PURE__ */ React.memo(function MarkupNode(
  props: NodeProps,
) {
  const { node, getPath, components, outer, depth } = props;
  const rows = useKeyedChildren(node, getPath);
  if (node.nodeType === ELEMENT_NODE) return renderElement(node, rows, props);
  return isTextual(node) ? node.data : childrenOf('', rows, { components, outer, depth: depth + 1 });
});

/**
 * Shows an HTML or SVG tree as a browser would inside an element: of a whole page, what its head and body hold.
 * A subtree that is the same value as before is not rendered again.
 */
export const Markup: ComponentType<MarkupProps> = /* @__PURE__ */ React.memo(function Markup(
  props: MarkupProps,
) {
  const getRootPath = useRootPath();
  const { components, getPath = getRootPath } = props;
  return React.createElement(MarkupNode, {
    node: own(props.node),
    components,
    getPath,
    outer: undefined,
    depth: 0,
  });
});
