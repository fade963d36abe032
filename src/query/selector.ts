/** A selector as a test of elements. css-select does attributes and the pseudo-classes of one element. */
import { compile } from 'css-select';
import { isTraversal, type PseudoSelector, parse, type Selector, SelectorType } from 'css-what';
import nthCheck from 'nth-check';
import { DOCUMENT_NODE, ELEMENT_NODE } from '../node/constants.js';
import { fail, quote } from '../node/errors.js';
import { asciiLowerCase, ignoresCase } from '../node/names.js';
import { isTextual } from '../node/text.js';
import type { ElementNode } from '../node/types.js';
import { childElements, edgeChild, holderOf, parentElement } from '../tree/navigation.js';
import type { Working } from '../tree/working.js';
import { adapter, PREFIX_MARK } from './adapter.js';
import {
  alongSteps,
  atPosition,
  atStep,
  inDescendants,
  next,
  previous,
  type Test,
  typeOf,
} from './relations.js';

type Combine = Readonly<Record<string, ((test: Test) => Test) | undefined>>;

/** For `a > b` and so on, makes the test of `b`'s surroundings from the test of `a`. */
const LOOKING_BACK: Combine = {
  [SelectorType.Descendant]: (test) => alongSteps(parentElement, test),
  [SelectorType.Child]: (test) => atStep(parentElement, test),
  [SelectorType.Sibling]: (test) => alongSteps(previous, test),
  [SelectorType.Adjacent]: (test) => atStep(previous, test),
};

/** The other way round, for `:has()`. */
const LOOKING_AHEAD: Combine = {
  [SelectorType.Descendant]: inDescendants,
  [SelectorType.Child]: (test) => (element) => childElements(element).some(test),
  [SelectorType.Sibling]: (test) => alongSteps(next, test),
  [SelectorType.Adjacent]: (test) => atStep(next, test),
};

const all = (tests: Test[]): Test =>
  tests.length === 1 ? tests[0] : (element) => tests.every((test) => test(element));
const any = (tests: Test[]): Test =>
  tests.length === 1 ? tests[0] : (element) => tests.some((test) => test(element));
const never: Test = () => false;

/** A name matches the local name, or with an escaped colon the qualified one. `p|a` asks for the prefix `p`. */
function hasName(name: string, prefix: string | null): Test {
  const lowerCase = asciiLowerCase(name);
  return ({ record }) => {
    const element = record as ElementNode;
    if (
      prefix === ''
        ? element.namespaceURI !== null
        : prefix !== null && prefix !== '*' && element.prefix !== prefix
    ) {
      return false;
    }
    if (name === '*' || element.localName === name || element.nodeName === name) return true;
    return element.localName === lowerCase && ignoresCase(element);
  };
}

function isEmpty({ children }: Working): boolean {
  for (let index = 0; index < children.length; index++) {
    const child = children.recordAt(index);
    if (isTextual(child) ? child.data !== '' : 'childNodes' in child) return false;
  }
  return true;
}

const isRoot: Test = (element) => (holderOf(element)?.record.nodeType ?? DOCUMENT_NODE) === DOCUMENT_NODE;

class Compiler {
  constructor(
    private readonly scope: Working,
    private readonly isHtml: boolean,
    /** Whether an element without a parent is `:root`. To a browser only a document's is. */
    private readonly hasLoneRoot: boolean,
  ) {}

  list(selectors: Selector[][]): Test {
    if (selectors.length === 0) throw new Error('it is empty');
    return any(selectors.map((tokens) => this.chain(tokens, LOOKING_BACK)));
  }

  /** Folds compounds and combinators from the first to the last, which is the one that is tested. */
  private chain(tokens: Selector[], combine: Combine): Test {
    let tests: Test[] = [];
    let isBare = true;
    for (const token of tokens) {
      const isCombinator = isTraversal(token);
      const combinator = combine[token.type];
      if (isCombinator && (isBare || !combinator)) {
        throw new Error('a combinator is unknown or has nothing on one side');
      }
      if (combinator) tests = [combinator(all(tests))];
      else tests.unshift(this.simple(token));
      isBare = isCombinator;
    }
    if (isBare && combine === LOOKING_BACK) throw new Error('it ends with a combinator');
    return all(tests);
  }

  private has(tokens: Selector[]): Test {
    const relative: Selector[] = isTraversal(tokens[0])
      ? tokens
      : [{ type: SelectorType.Descendant }, ...tokens];
    return this.chain([...relative].reverse(), LOOKING_AHEAD);
  }

  private simple(token: Selector): Test {
    if (token.type === SelectorType.Tag) return hasName(token.name, token.namespace);
    if (token.type === SelectorType.Universal) return hasName('*', token.namespace);
    if (token.type === SelectorType.PseudoElement) return never;
    const ours = token.type === SelectorType.Pseudo && this.pseudo(token);
    if (ours) return ours;
    const isPrefixed = token.type === SelectorType.Attribute && token.namespace !== null;
    const plain = isPrefixed
      ? { ...token, name: token.namespace + PREFIX_MARK + token.name, namespace: null }
      : token;
    return compile<Working, Working>([[plain]], {
      adapter,
      xmlMode: !this.isHtml,
      lowerCaseAttributeNames: false,
      relativeSelector: false,
    });
  }

  private pseudo({ name, data }: PseudoSelector): Test | null {
    if (Array.isArray(data)) {
      if (name === 'has') return any(data.map((tokens) => this.has(tokens)));
      const test = this.list(data);
      return name === 'not' ? (element) => !test(element) : /^(?:is|where|matches)$/.test(name) ? test : null;
    }
    const [, place, kind] = /^(nth|nth-last|first|last|only)-(child|of-type)$/.exec(name) ?? [];
    if (place) return this.position(place, kind === 'child' ? () => '' : typeOf, data);
    if (data !== null) return null;
    if (name === 'empty') return isEmpty;
    if (name === 'root') return (element) => isRoot(element) && (this.hasLoneRoot || element.parent !== null);
    if (name === 'scope') {
      const scope = this.scope.record.nodeType === DOCUMENT_NODE ? edgeChild(this.scope, 1) : this.scope;
      return (element) => element === scope;
    }
    return /^(?:focus(?:-visible|-within)?|target)$/.test(name) ? never : null;
  }

  private position(place: string, kindOf: (element: Working) => string | null, data: string | null): Test {
    if (place.startsWith('nth') === (data === null)) throw new Error(`:${place}-... has the wrong arguments`);
    if (place === 'only') {
      return all([this.position('first', kindOf, null), this.position('last', kindOf, null)]);
    }
    const [, formula, filter] = /^(.*?)(?:\s+of\s+(.*))?$/s.exec(data ?? '1') as RegExpExecArray;
    const counts = filter === undefined ? null : this.list(parse(filter));
    return atPosition(
      counts ? (element) => (counts(element) ? '' : null) : kindOf,
      place.endsWith('last') ? -1 : 1,
      nthCheck(formula),
    );
  }
}

/** Whether a selector has a name that begins with a digit, which css-what takes and CSS does not. */
function hasNumericName(selector: string): boolean {
  const names = selector
    .replace(/\\[\da-f]{1,6}\s?|\\.|"[^"]*"|'[^']*'/gis, '_')
    .replace(/\[[^\]]*\]|\([^()]*\)/g, '_');
  return /(?:^|[\s>+~,#.])\d/.test(names);
}

/** A test for one query from `scope`. It is only right for as long as the tree doesn't change. */
export function compileSelector(selector: string, scope: Working, hasLoneRoot: boolean): Test {
  const sample = scope.record.nodeType === ELEMENT_NODE ? scope : edgeChild(scope, 1);
  try {
    if (hasNumericName(selector)) throw new Error("a name can't begin with a digit");
    return new Compiler(
      scope,
      sample !== null && ignoresCase(sample.record as ElementNode),
      hasLoneRoot,
    ).list(parse(selector));
  } catch (error) {
    const hint = /\w:\w/.test(selector) ? '. For a prefixed name write w|p or w\\:p' : '';
    return fail(
      'SyntaxError',
      `${quote(selector)} is not a valid selector: ${(error as Error).message}${hint}`,
    );
  }
}
