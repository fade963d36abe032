/**
 * The selector engine. A selector is compiled to closures, and matched from right to left, as browsers match it.
 *
 * `ul > li.done` becomes one function of an element: is it an `li`, has it the class `done`, and is its parent a
 * `ul`? A search calls that function on the elements below its scope.
 *
 * Invariants:
 * - A `Query` serves one search of a tree that doesn't change meanwhile. Its matchers cache what they learn of
 *   ancestors and siblings, which keeps `a b`, `a ~ b`, `:has()` and `:nth-child()` linear.
 * - A query's `names` and `prefilter` never reject a match. They only save work, by looking at frozen records
 *   before a working node is made. Above, they skip each subtree that has no `li`, and each element that isn't
 *   `li.done`.
 *
 *   css-scanner.ts, css-parser.ts   From text to a syntax tree
 *   this file                       From the syntax tree to a `Query`
 *   record-tests.ts                 Names, IDs, classes and attributes
 *   relations.ts                    Combinators and :nth-child()
 *   form-states.ts                  :checked, :disabled and HTML's other states
 *   search.ts                       Running a query on a working tree
 *   select.ts                       The public functions, on nodes and cursors
 *   xpath.ts, xpath-rewrite.ts      XPath, which fontoxpath evaluates. It uses none of the above.
 *
 * A new pseudo-class without arguments goes in `SHORTHANDS` or `FORM_STATES`. One with arguments needs a case in
 * `CssParser.withArguments` and one in `SelectorCompiler.simple`.
 */

import { DOCUMENT_NODE } from '../core/node/constants.js';
import { fail, quote } from '../core/node/errors.js';
import { nameBits } from '../core/node/name-filter.js';
import { asciiLowerCase } from '../core/node/names.js';
import { isTextual, textIn } from '../core/node/text.js';
import { findAttribute } from '../core/tree/attributes.js';
import type { ElementTest } from '../core/tree/read.js';
import { childElements, edgeChild, elementOf, holderOf, parentElement } from '../core/working/navigation.js';
import type { Working } from '../core/working/working.js';
import {
  type Combinator,
  type CompoundSelector,
  CssParser,
  type NameSelector,
  type NthSelector,
  type SelectorList,
  type SimpleSelector,
} from './css-parser.js';
import { CssScanner, CssSyntaxError } from './css-scanner.js';
import { attributeIn, FORM_STATES } from './form-states.js';
import { type CaseRules, hasAttributeLike, hasIdOrClass, hasName } from './record-tests.js';
import {
  anyDescendant,
  anyOnAxis,
  atIndex,
  type ElementMatcher,
  firstOnAxis,
  next,
  previous,
  type Query,
  typeOf,
} from './relations.js';

type ByCombinator = Readonly<Record<Combinator, (test: ElementMatcher) => ElementMatcher>>;

/** For `a > b` and so on: turns the matcher of `a` into a matcher of the elements that stand so to an `a`. */
const LOOKING_BACK: ByCombinator = {
  ' ': (test) => anyOnAxis(parentElement, test),
  '>': (test) => firstOnAxis(parentElement, test),
  '~': (test) => anyOnAxis(previous, test),
  '+': (test) => firstOnAxis(previous, test),
};

/** For `:has(> b)` and so on: turns the matcher of `b` into a matcher of the elements that have such a `b`. */
const LOOKING_AHEAD: ByCombinator = {
  ' ': (test) => anyDescendant(test),
  '>': (test) => (element) => childElements(element).some(test),
  '~': (test) => anyOnAxis(next, test),
  '+': (test) => firstOnAxis(next, test),
};

/** Pseudo-classes that stand for other selectors. Those from `parent` on are jQuery's. */
const SHORTHANDS: Readonly<Record<string, string>> = {
  'first-child': ':nth-child(1)',
  'last-child': ':nth-last-child(1)',
  'only-child': ':first-child:last-child',
  'first-of-type': ':nth-of-type(1)',
  'last-of-type': ':nth-last-of-type(1)',
  'only-of-type': ':first-of-type:last-of-type',
  parent: ':not(:empty)',
  header: 'h1, h2, h3, h4, h5, h6',
  button: 'button, input[type=button]',
  input: 'input, textarea, select, button',
  text: "input:not([type!='']), input[type=text]",
};
const INPUT_TYPES = /^(?:checkbox|file|password|radio|reset|image|submit)$/;
/** States that only a user or a window could bring about. They are valid, and match nothing. */
const LIVE_STATES =
  /^(?:hover|active|visited|focus(?:-visible|-within)?|target|host|fullscreen|modal|popover-open|autofill)$/;

const isState = (name: string): boolean =>
  /^(?:root|scope|empty)$/.test(name) ||
  Object.hasOwn(SHORTHANDS, name) ||
  Object.hasOwn(FORM_STATES, name) ||
  INPUT_TYPES.test(name) ||
  LIVE_STATES.test(name);

const parse = (selector: string, { closesAtEnd = false } = {}): SelectorList =>
  new CssParser(new CssScanner(selector, closesAtEnd), isState).all();

function all<T>(tests: ((subject: T) => boolean)[]): (subject: T) => boolean {
  if (tests.length === 1) return tests[0];
  return (subject) => {
    for (let i = 0; i < tests.length; i++) if (!tests[i](subject)) return false;
    return true;
  };
}

const any = <T>(tests: ((subject: T) => boolean)[]): ((subject: T) => boolean) =>
  tests.length === 1 ? tests[0] : (subject) => tests.some((test) => test(subject));

function isEmpty({ children }: Working): boolean {
  for (let index = 0; index < children.length; index++) {
    const child = children.recordAt(index);
    if (isTextual(child) ? child.data !== '' : 'childNodes' in child) return false;
  }
  return true;
}

function languageOf(element: Working): string {
  for (let at: Working | null = element; at; at = parentElement(at)) {
    const language = findAttribute(elementOf(at), 'xml:lang')?.value ?? attributeIn(at, 'lang');
    if (language !== undefined) return asciiLowerCase(language);
  }
  return '';
}

/**
 * RFC 4647's extended filtering: `de-CH` matches `de-Latn-CH`. The first subtags are equal, and the rest are in
 * order.
 */
function isInRange(language: string, range: string): boolean {
  if (language === '' || range === '') return language === range;
  const [first, ...rest] = asciiLowerCase(range).split('-');
  const parts = language.split('-');
  let at = 0;
  for (const part of rest) if (part !== '*' && at >= 0) at = parts.indexOf(part, at + 1);
  return at >= 0 && (first === '*' || first === parts[0]);
}

/** Where a query runs. */
export interface QueryContext extends CaseRules {
  readonly scope: Working;
  /** To a browser only a document's element is `:root`, and the end of a selector closes its brackets. */
  readonly isLikeBrowser: boolean;
}

/** Turns a selector's syntax tree into matchers, with a method for each level of the grammar. */
class SelectorCompiler {
  constructor(private readonly context: QueryContext) {}

  list(list: SelectorList): ElementMatcher {
    return any(list.map((compounds) => this.complex(compounds)));
  }

  /**
   * A matcher, with shortcuts taken from each selector's subject: its last compound, which the match itself has to
   * fit.
   */
  query(list: SelectorList): Query {
    const subjects = list.map((compounds) => compounds[compounds.length - 1].simples);
    const names = subjects.map(
      (simples) =>
        simples.find((simple) => simple.type === 'name' && simple.name !== '*') as NameSelector | undefined,
    );
    return {
      test: this.list(list),
      prefilter: any(
        subjects.map((simples) => all(simples.flatMap((simple) => this.recordTest(simple) ?? []))),
      ),
      names: names.every((name) => name !== undefined) ? names.map(({ name }) => nameBits(name)) : undefined,
    };
  }

  /** The test for a selector that needs only the element's record, or `null` for any other. */
  private recordTest(simple: SimpleSelector): ElementTest | null {
    if (simple.type === 'name') return hasName(simple, this.context);
    if (simple.type === 'attribute') return hasAttributeLike(simple, this.context);
    return simple.type === 'id' || simple.type === 'class'
      ? hasIdOrClass(simple.type, simple.name, this.context)
      : null;
  }

  /** `a > b c`: each compound's matcher becomes a condition of the next, and the last is the one that is called. */
  private complex(compounds: readonly CompoundSelector[]): ElementMatcher {
    const fold = (before: ElementMatcher | null, { combinator, simples }: CompoundSelector): ElementMatcher =>
      this.compound(simples, before && LOOKING_BACK[combinator](before));
    return compounds.reduce(fold, null) as ElementMatcher;
  }

  /** An argument of `:has()`. Here each compound's matcher becomes a condition of the one before it. */
  private relative(compounds: readonly CompoundSelector[]): ElementMatcher {
    const fold = (after: ElementMatcher | null, { combinator, simples }: CompoundSelector): ElementMatcher =>
      LOOKING_AHEAD[combinator](this.compound(simples, after));
    return compounds.reduceRight(fold, null) as ElementMatcher;
  }

  private compound(simples: readonly SimpleSelector[], relatives: ElementMatcher | null): ElementMatcher {
    return all([...simples.map((simple) => this.simple(simple)), ...(relatives ? [relatives] : [])]);
  }

  private simple(simple: SimpleSelector): ElementMatcher {
    switch (simple.type) {
      case 'name':
      case 'attribute':
      case 'id':
      case 'class': {
        const test = this.recordTest(simple) as ElementTest;
        return (element) => test(elementOf(element));
      }
      case 'is':
        return this.list(simple.list);
      case 'not': {
        const test = this.list(simple.list);
        return (element) => !test(element);
      }
      case 'has':
        return any(simple.list.map((compounds) => this.relative(compounds)));
      case 'nth':
        return this.nth(simple);
      case 'state':
        return this.state(simple.name);
      case 'lang':
        return (element) => simple.values.some((range) => isInRange(languageOf(element), range));
      case 'contains':
        return (element) => textIn([element.snapshot()]).includes(simple.values[0]);
      case 'icontains':
        return (element) =>
          textIn([element.snapshot()]).toLowerCase().includes(simple.values[0].toLowerCase());
      case 'pseudo-element':
        return () => false;
    }
  }

  private state(name: string): ElementMatcher {
    const { scope, isLikeBrowser } = this.context;
    if (Object.hasOwn(SHORTHANDS, name)) return this.list(parse(SHORTHANDS[name]));
    if (Object.hasOwn(FORM_STATES, name)) return FORM_STATES[name]();
    if (INPUT_TYPES.test(name)) return this.list(parse(`[type=${name}]`));
    if (name === 'empty') return isEmpty;
    if (name === 'root')
      return (element) =>
        element.parent ? holderOf(element)?.record.nodeType === DOCUMENT_NODE : !isLikeBrowser;
    // What is left is `:scope` and the live states, for which no element is wanted.
    const wanted =
      name === 'scope' && (scope.record.nodeType === DOCUMENT_NODE ? edgeChild(scope, 1) : scope);
    return (element) => element === wanted;
  }

  private nth({ step, first, isFromEnd, among }: NthSelector): ElementMatcher {
    if (among === 'all' && step === 0 && first === 1)
      return (element) => (isFromEnd ? next : previous)(element) === null;
    const counts = typeof among === 'string' ? () => true : this.list(among);
    return atIndex(
      among === 'type' ? typeOf : (element) => (counts(element) ? '' : null),
      isFromEnd ? -1 : 1,
      (index) => {
        const distance = index + 1 - first;
        return step === 0 ? distance === 0 : distance % step === 0 && distance / step >= 0;
      },
    );
  }
}

/** A selector for one search. It is only right for as long as the tree doesn't change. */
export function compileSelector(selector: string, context: QueryContext): Query {
  try {
    return new SelectorCompiler(context).query(parse(selector, { closesAtEnd: context.isLikeBrowser }));
  } catch (error) {
    if (!(error instanceof CssSyntaxError || error instanceof RangeError)) throw error;
    const hint = /\w:\w/.test(selector) ? '. For a prefixed name write w|p or w\\:p' : '';
    return fail('SyntaxError', `${quote(selector)} is not a valid selector: ${error.message}${hint}`);
  }
}
