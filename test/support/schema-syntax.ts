/** A schema's syntax tree as plain data, without places and without what the two syntaxes needn't agree on. */
export function plainSyntax(node) {
  if (Array.isArray(node)) return node.map(plainSyntax);
  if (typeof node !== 'object' || node === null) return node;
  const { file, at, prefixes, ...fields } = node;
  if (node.type === 'value' && node.name !== 'QName') delete fields.namespace;
  return Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, plainSyntax(value)]));
}
