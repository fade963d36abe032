/**
 * `//a` asks each node of a tree for its children, and fontoxpath then sorts what it got by scanning lists of
 * siblings. `/descendant::a` finds the same in order, several times as fast, unless a predicate counts positions.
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
