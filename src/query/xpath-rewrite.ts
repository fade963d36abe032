/**
 * What is changed in an expression before it is parsed. Each pass matches literals too, to leave them as they are.
 *
 * - **Order.** fontoxpath doesn't sort a step's results if it believes that no context node is inside another. It
 *   believes so wrongly after a union, a variable, a call, or the axes `following` and `preceding`, and then gives nodes
 *   twice or out of order. It never believes so after the step `.`, so `(a | b)/c` becomes `(a | b)/./c`.
 * - **Prefixes.** fontoxpath binds some prefixes itself, and heeds no other binding of them. So where a document has
 *   `xmlns:local="urn:x"`, the name test `local:a` gets an alias: `_own.local:a`.
 * - **HTML.** Names of HTML elements and of their attributes match in any case, as in a browser.
 */

import { HTML_NAMESPACE } from '../core/node/constants.js';
import { asciiLowerCase, NC_NAME } from '../core/node/names.js';

/** How the names in an expression are read. */
export interface Naming {
  readonly namespaceResolver: (prefix: string) => string | null;
  /** Whether an unprefixed name is that of an HTML element. */
  readonly isHtml: boolean;
}

const NAME = String.raw`(?:${NC_NAME}|\*)(?::(?:${NC_NAME}|\*))?`;
const LITERAL = `"[^"]*"|'[^']*'`;
const VERBATIM = String.raw`${LITERAL}|Q\{[^}]*\}`;
/** The end of a step whose nodes may be inside each other, unknown to fontoxpath. */
const NESTING_STEP = String.raw`(?<!text\()\)|\?\s*\d+|(?:[$?]|(?:following|preceding)\s*::)\s*${NAME}(?:\(\))?`;
const FILTERED_NESTING_STEP = new RegExp(String.raw`(?:${NESTING_STEP})\s*\[`, 'u');
const beforeSlash = (end: string): RegExp => new RegExp(String.raw`${VERBATIM}|(${end})(?=\s*/)`, 'gu');
const AFTER_NESTING_STEP = beforeSlash(NESTING_STEP);
const AFTER_NESTING_STEP_OR_FILTER = beforeSlash(String.raw`${NESTING_STEP}|\]`);
/** What comes before a name that is no name test: a variable's, a key's, a type's, or the argument of a kind test. */
const BEFORE_OTHER_NAME = String.raw`[$?]|\s*(?<![\w-])(?:(?:as|of)\s|(?:attribute|processing-instruction)\s*\()`;
/** A whole name. For what may be a name test, the groups are the attribute axis, the name, and the start of a call. */
const NAME_IN_CONTEXT = new RegExp(
  String.raw`(?:${VERBATIM})(?:(?<=\})${NC_NAME})?|(?:${BEFORE_OTHER_NAME})\s*${NAME}` +
    String.raw`|(@|attribute\s*::)?\s*(${NAME})(\s*[(#])?`,
  'gu',
);

/** Comments nest and may hold quotes, so no pattern could tell them from literals. */
function withoutComments(expression: string): string {
  const tokens = { outside: new RegExp(String.raw`${VERBATIM}|\(:|.`, 'sy'), inside: /\(:|:\)|./sy };
  let [result, depth] = ['', 0];
  for (let at = 0; at < expression.length; ) {
    const pattern = depth > 0 ? tokens.inside : tokens.outside;
    pattern.lastIndex = at;
    const [token] = pattern.exec(expression) as RegExpExecArray;
    at += token.length;
    if (token === '(:') depth++;
    else if (depth === 0) result += token;
    else if (token === ':)' && --depth === 0) result += ' ';
  }
  return depth === 0 ? result : expression;
}

/** Keywords are in lower case, so a bare name with a capital that calls no function is a name test. */
function withHtmlNames(expression: string): string {
  return expression.replace(NAME_IN_CONTEXT, (text, attributeAxis?: string, name?: string, call?: string) => {
    if (name === undefined || call || name.includes(':') || !/[A-Z]/.test(name)) return text;
    if (!attributeAxis) return asciiLowerCase(text);
    // On an SVG element, `viewBox` keeps its capital.
    return `@*[name() = (if (parent::Q{${HTML_NAMESPACE}}*) then "${asciiLowerCase(name)}" else "${name}")]`;
  });
}

const BUILT_IN_PREFIX = /(?<![\w.-])(?:xs|fn|map|array|math|local|fontoxpath):/;
const ALIAS_MARK = '_own.';

/** The user's prefix that one in a rewritten expression stands for. */
export const originalPrefix = (prefix: string): string =>
  prefix.startsWith(ALIAS_MARK) ? prefix.slice(ALIAS_MARK.length) : prefix;

function withOwnPrefixes(expression: string, { namespaceResolver }: Naming): string {
  return expression.replace(NAME_IN_CONTEXT, (text, _axis, name?: string, call?: string) => {
    if (name === undefined || call || !BUILT_IN_PREFIX.test(name)) return text;
    return namespaceResolver(name.split(':')[0]) ? text.slice(0, -name.length) + ALIAS_MARK + name : text;
  });
}

/** The expression that is run in place of a user's. */
export function rewritten(expression: string, naming: Naming): string {
  const bare = expression.includes('(:') ? withoutComments(expression) : expression;
  // Sorting is slow, so it follows predicates only where one of them may stand on such a step.
  const unsorted = FILTERED_NESTING_STEP.test(bare) ? AFTER_NESTING_STEP_OR_FILTER : AFTER_NESTING_STEP;
  const cased = naming.isHtml ? withHtmlNames(bare) : bare;
  const named = BUILT_IN_PREFIX.test(cased) ? withOwnPrefixes(cased, naming) : cased;
  return named.replace(unsorted, (text, end) => (end ? `${end}/.` : text));
}
