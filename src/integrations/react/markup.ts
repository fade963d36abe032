import { type ComponentType, createElement, Fragment, memo, type ReactElement, type ReactNode } from 'react';
import { ELEMENT_NODE } from '../../core/node/constants.js';
import { VOID } from '../../core/node/html-elements.js';
import { own } from '../../core/node/own.js';
import { isSpace, isTextual, textIn } from '../../core/node/text.js';
import type { ElementNode, TreeNode } from '../../core/node/types.js';
import { propsOf } from './props.js';
import { atRoot, type GetPath, type Row, useKeyedChildren } from './rows.js';

/** What a component gets for the element that it stands in for. */
export interface ElementProps {
  readonly node: ElementNode;
  /** The element's attributes as React props, to spread. */
  readonly attributes: Readonly<Record<string, unknown>>;
  readonly getPath: GetPath;
  readonly children?: ReactNode;
}

/** The props of `Markup`. */
export interface MarkupProps {
  readonly node: TreeNode;
  /** Your own components, by the local name of the elements that they stand in for. */
  readonly components?: Readonly<Record<string, ComponentType<ElementProps>>> | undefined;
  /** Where `node` stands, if it is a part of a larger tree. */
  readonly getPath?: GetPath | undefined;
}

/** Elements in which React complains of white space. A browser shows none there, so it is left out. */
const TABLE_PARTS = /^(?:html|head|table|thead|tbody|tfoot|tr|colgroup)$/;
/** The names that React takes as tags. Of any other element only the children are shown. */
const REACT_TAG = /^[A-Za-z][\w:.-]*$/;

function childrenIn(node: TreeNode, rows: readonly Row[], components: MarkupProps['components']): ReactNode {
  const { localName = '' } = node as ElementNode;
  const isShown = ({ node: child }: Row): boolean =>
    isTextual(child) ? !(TABLE_PARTS.test(localName) && isSpace(child.data)) : 'childNodes' in child;
  const shown = rows.filter(isShown);
  // React wants one string in a title, a style or an option.
  if (shown.every((row) => isTextual(row.node))) return textIn(shown.map((row) => row.node)) || undefined;
  return shown.map(({ key, node: child, getPath }) =>
    isTextual(child)
      ? createElement(Fragment, { key }, child.data)
      : createElement(Markup, { key, node: child, components, getPath }),
  );
}

/** Shows an HTML or SVG tree. A subtree that is the same value as before is not rendered again. */
export const Markup: ComponentType<MarkupProps> = /* @__PURE__ */ memo(function MarkupNode(
  props: MarkupProps,
): ReactElement {
  const { components, getPath = atRoot } = props;
  const node = own(props.node);
  const rows = useKeyedChildren(node, getPath);
  const children = isTextual(node) ? node.data : childrenIn(node, rows, components);
  if (node.nodeType !== ELEMENT_NODE) return createElement(Fragment, null, children);
  const { localName } = node;
  const attributes = propsOf(node);
  if (components && Object.hasOwn(components, localName)) {
    return createElement(components[localName], { node, attributes, getPath }, children);
  }
  if (!REACT_TAG.test(localName)) return createElement(Fragment, null, children);
  return createElement(
    localName,
    attributes,
    VOID.has(localName) || localName === 'textarea' ? undefined : children,
  );
});
