import { isElement } from '../../core/node/guards.js';
import { isTextual, textIn } from '../../core/node/text.js';
import type { ElementNode, TreeNode } from '../../core/node/types.js';
import { stripIndentation } from '../../core/tree/indentation.js';
import { nodeNameOf } from '../../core/tree/read.js';
import { append } from '../../core/util/sequences.js';
import type { Heuristics } from '../diff/heuristics.js';
import type { Unit } from './listing.js';
import { hasSameSubstance } from './substance.js';

/** What both sides added to one list, wherever in it, and that is meant as the same thing. */

/** An element's attributes and the texts of its simple children, each under its name. */
function fieldsOf({ attributes, childNodes }: ElementNode): [name: string, value: string][] {
  const simple = childNodes.filter(
    (child) => isElement(child) && child.childNodes.length === 1 && isTextual(child.childNodes[0]),
  );
  return [
    ...attributes.map(({ nodeName, value }): [string, string] => [`@${nodeName}`, value]),
    ...simple.map((child): [string, string] => [nodeNameOf(child), textIn([child])]),
  ];
}

export class Doubles {
  /** Units that stand for the same as one of the other side's. */
  readonly needless = new Set<Unit>();
  /** Our units that have the key of one of theirs, and other content. */
  readonly rivals = new Map<Unit, Unit>();
  private readonly keyFields = new Map<string, string | undefined>();

  constructor(
    private readonly base: readonly TreeNode[],
    [ours, theirs]: readonly Unit[][],
    private readonly evidence: Heuristics,
  ) {
    const isChanged = ({ node, origin }: Unit): boolean =>
      isElement(node) && (!origin || evidence.keyOf(node) !== evidence.keyOf(origin.node));
    const [mine, others] = [ours.filter(isChanged), theirs.filter(isChanged)];
    if (mine.length === 0 || others.length === 0) return;
    const byTrait = new Map<string, Unit[]>();
    for (const unit of mine) for (const trait of this.traitsOf(unit)) append(byTrait, trait, unit);
    const taken = new Set<Unit>();
    for (const unit of others) {
      const [trait, rival] =
        this.traitsOf(unit).flatMap(
          (one) =>
            byTrait
              .get(one)
              ?.filter((other) => !taken.has(other))
              .map((other) => [one, other] as const) ?? [],
        )[0] ?? [];
      if (!rival || (rival.origin && rival.origin === unit.origin) || this.isInBase(trait as string, unit))
        continue;
      taken.add(rival);
      const isSame = hasSameSubstance(rival.node as TreeNode, unit.node as TreeNode);
      this.needless.add(isSame && unit.origin && !rival.origin ? rival : unit);
      if (!isSame) this.rivals.set(rival, unit);
    }
  }

  private namesakesOf(element: ElementNode): ElementNode[] {
    return this.base.filter(
      (child): child is ElementNode => isElement(child) && child.nodeName === element.nodeName,
    );
  }

  /** What the base has too tells nothing apart here. */
  private isInBase(trait: string, { node }: Unit): boolean {
    return this.namesakesOf(node as ElementNode).some((other) =>
      this.traitsOf({ node: other }).includes(trait),
    );
  }

  /** The first field in which all of the base's elements of a name differ: the key that the file itself uses. */
  private keyFieldFor(element: ElementNode): string | undefined {
    if (!this.keyFields.has(element.nodeName)) {
      const rows = this.namesakesOf(element).map((other) => new Map(fieldsOf(other)));
      const isKey = (name: string): boolean =>
        rows.every((row) => row.has(name)) && new Set(rows.map((row) => row.get(name))).size === rows.length;
      this.keyFields.set(
        element.nodeName,
        rows.length > 1 ? [...rows[0].keys()].slice(0, 2).find(isKey) : undefined,
      );
    }
    return this.keyFields.get(element.nodeName);
  }

  /** Two elements that have one of these in common are the same thing. */
  private traitsOf({ node }: Pick<Unit, 'node'>): string[] {
    const { evidence } = this;
    const element = node as ElementNode;
    const key = evidence.keyOf(element);
    if (key !== undefined) return [`key ${key}`];
    const hashOf = (one: TreeNode): number => evidence.similarity.hash(stripIndentation(one));
    const isDescribed = (one: TreeNode): boolean => isElement(one) && one.attributes.length > 0;
    const field = evidence.hasUsualKey ? this.keyFieldFor(element) : undefined;
    // A group with no attributes is known by its members.
    const members = isDescribed(element) ? [] : element.childNodes.filter(isDescribed);
    const traits = [
      ...fieldsOf(element)
        .filter(([name]) => name === field)
        .map(String),
      ...(isDescribed(element) ? [hashOf(element)] : members.map((member) => `/${hashOf(member)}`)),
    ];
    return traits.map((trait) => `${element.nodeName} ${trait}`);
  }
}
