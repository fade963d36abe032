/** A `style` attribute as React's `style` prop. */

/** A standard, prefixed or custom property in lower case, and its value. */
const DECLARATION =
  /^[ \t\n\r]*(--[\w-]+|(?:-(?:webkit|moz|ms|o)-)?[a-z][a-z-]*)[ \t\n\r]*:[ \t\n\r]*(\S.*)$/s;
/** Names that are no CSS properties, but whose camel case means something on `element.style`. */
const NOT_CSS = /^(?:length$|item$|constructor$|parent-|css-|webkit-|ms-|[gs]et-|remove-|to-|value-|has-)/;
/** Strings and parentheses: a semicolon in them ends no declaration. */
const ENCLOSED = /"[^"\n]*"|'[^'\n]*'|\([^()"']*\)/g;
/** How deep parentheses are followed. */
const MAX_NESTING = 5;

function camelCase(property: string): string {
  if (property.startsWith('--')) return property;
  return property.replace(/^-ms-/, 'ms-').replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

/** The declarations by name, unless the text has more than an object can say, such as `!important` or a fallback. */
function plainStyleOf(text: string): Record<string, string> | null {
  let masked = text;
  for (let depth = 0; depth < MAX_NESTING; depth++)
    masked = masked.replace(ENCLOSED, (enclosed) => '_'.repeat(enclosed.length));
  if (/[!"'()[\]{}]/.test(masked) || /\\|\/\*|[^\S \t\n\r]/.test(text)) return null;
  const style: Record<string, string> = {};
  for (const { 0: part, index } of masked.matchAll(/[^;]+/g)) {
    if (!part.trim()) continue;
    const [, property, value] = DECLARATION.exec(text.slice(index, index + part.length)) ?? [];
    if (!property || NOT_CSS.test(property) || camelCase(property) in style) return null;
    style[camelCase(property)] = value.trim();
  }
  return style;
}

/**
 * What isn't plain is left for the browser to read. React assigns each entry to `element.style`, where `cssText` takes
 * a whole text. On a server it writes `css-text:;color:red !important`, of which a browser skips the empty first part.
 */
export function styleOf(text: string): Record<string, string> {
  // React warns of a value that ends in a semicolon.
  return plainStyleOf(text) ?? { cssText: `;${text.trimEnd().replace(/;$/, '')}` };
}
