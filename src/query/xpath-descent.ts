/**
 * Rewrites `//a` as `/descendant::a`, which fontoxpath runs several times as fast. For `//a` it asks each node for
 * its children, and then sorts the results by scanning lists of siblings.
 *
 * The two differ if a predicate counts positions: `//a[1]` is each parent's first `a`. So only steps whose
 * predicates match a few safe patterns are rewritten. Literals are matched too, to be left as they are, and an
 * expression with a comment is not touched.
 */

const NC_NAME = String.raw`[\p{L}_][\p{L}\p{N}_.-]*`;
const NAME = String.raw`(?:${NC_NAME}|\*)(?::(?:${NC_NAME}|\*))?`;
const LITERAL = `"[^"]*"|'[^']*'`;
const OPERAND = String.raw`(?:[@$]?${NAME}|${LITERAL}|\d+|\.|text\(\))`;
const TEST = [
  String.raw`${OPERAND}\s*(?:!=|[<>]=?|=)\s*${OPERAND}`,
  String.raw`(?:not|contains|starts-with|ends-with)\(\s*${OPERAND}\s*(?:,\s*${OPERAND}\s*)?\)`,
  `@?${NAME}`,
].join('|');
/** The common predicates that can't be a number, nor call `position` or `last`. */
const FILTER = String.raw`\s*\[\s*(?:${TEST})(?:\s+(?:and|or)\s+(?:${TEST}))*\s*\]`;
const STEP_END = String.raw`(?=\s*(?:$|[/|,)\]=!<>]|\s(?:and|or|return|satisfies|union|except|intersect)\b))`;
const TEXT_OR_DESCENT = new RegExp(
  String.raw`${LITERAL}|Q\{[^}]*\}|(?<!/)//(${NAME}(?:${FILTER})*)${STEP_END}`,
  'gu',
);

/** An expression of the same meaning, with the quicker step wherever that is plain to see. */
export function withQuickDescents(expression: string): string {
  if (expression.includes('(:')) return expression;
  return expression.replace(TEXT_OR_DESCENT, (text, step) => (step ? `/descendant::${step}` : text));
}
