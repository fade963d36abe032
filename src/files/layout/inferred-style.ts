import { HTML_NAMESPACE } from '../../core/node/constants.js';
import { isElement } from '../../core/node/guards.js';
import { hasEndTagInHtml, VOID } from '../../core/node/html-elements.js';
import { childrenOf } from '../../core/node/records.js';
import type { ElementNode, TreeNode } from '../../core/node/types.js';
import { stepIn } from '../../core/tree/lines.js';

/** Each is `null` where there is nothing to go by. */
export interface Habits {
  /** What each level adds to the indentation. */
  readonly unit: string | null;
  readonly quote: string | null;
  /** What stands before the `/>` of an element without children, or `>` if those have end tags. */
  readonly closer: string | null;
  /** What stands before the `>` of HTML's void elements. */
  readonly voidEnd: string | null;
}

/** A habit at some place in a file. */
export type Habit = (name: keyof Habits) => string | null;

const SAMPLE = 500;
/** Where a spelling is less common than this, the plain one is as much at home. */
const PREVAILING = 0.8;

/** The value that stands most often, and of those the first. */
export function commonest<T>(values: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

function prevailing(values: readonly string[], plain: string): string | null {
  const value = commonest(values);
  return value === undefined
    ? null
    : values.filter((one) => one === value).length >= PREVAILING * values.length
      ? value
      : plain;
}

export const isHtmlElement = (element: ElementNode): boolean =>
  element.namespaceURI === HTML_NAMESPACE && !element.caseSensitive;

const known = new WeakMap<TreeNode, Habits>();

export function habitsOf(root: TreeNode): Habits {
  let habits = known.get(root);
  if (habits) return habits;
  const nodes = [root];
  for (const node of nodes) {
    for (const child of childrenOf(node)) if (nodes.length < SAMPLE && isElement(child)) nodes.push(child);
  }
  const elements = nodes.filter(isElement);
  const empties = elements.filter((element) => element.childNodes.length === 0 && !element.content);
  // An XHTML element such as `script` has its end tag for a reason of its own.
  const closerOf = ({ spelling }: ElementNode): string =>
    spelling?.end !== undefined ? '>' : (spelling?.empty ?? '').replace(/^\s+$/, ' ');
  const voids = empties.filter((element) => isHtmlElement(element) && VOID.has(element.localName));
  habits = {
    unit: commonest(elements.flatMap((element) => stepIn(element) ?? [])) ?? null,
    quote: prevailing(
      elements.flatMap(({ attributes }) => attributes.map(({ spelling }) => spelling?.quote ?? '"')),
      '"',
    ),
    closer: prevailing(
      empties.filter((element) => !hasEndTagInHtml(element) && !isHtmlElement(element)).map(closerOf),
      '',
    ),
    voidEnd: prevailing(
      voids.map(({ spelling }) => spelling?.start ?? ''),
      '',
    ),
  };
  known.set(root, habits);
  return habits;
}
