// What was pasted, as paragraphs of plain and bold text.

import DOMPurify from 'dompurify';
import type { Line } from './commands.js';

const BREAKS = 'p div br li tr pre blockquote h1 h2 h3 h4 h5 h6'.split(' ');

/** Word processors say it with a style, and some wrap everything in a `b` that they make normal again. */
function isBold(element: HTMLElement | null): boolean {
  if (!element) return false;
  const { fontWeight } = element.style;
  return fontWeight
    ? /^(bold|[6-9]00)/.test(fontWeight)
    : element.matches('b, strong') || isBold(element.parentElement);
}

function linesOfHtml(html: string): Line[] {
  const clean = DOMPurify.sanitize(html, {
    ALLOWED_TAGS: [...BREAKS, 'b', 'strong', 'span', 'table', 'td', 'th'],
    ALLOWED_ATTR: ['style'],
    RETURN_DOM_FRAGMENT: true,
  });
  const lines: Line[] = [[]];
  const add = (data: string, bold: boolean) => {
    const line = lines[lines.length - 1];
    if (line.length > 0 || data.trim() !== '') line.push({ data, bold });
  };
  const visit = (node: Node): void => {
    const name = node.nodeName.toLowerCase();
    if (BREAKS.includes(name)) lines.push([]);
    if (node instanceof Text) {
      const parts = node.parentElement?.closest('pre')
        ? node.data.split('\n')
        : [node.data.replace(/[ \t\n]+/g, ' ')];
      for (const [index, part] of parts.entries()) {
        if (index > 0) lines.push([]);
        add(part, isBold(node.parentElement));
      }
    }
    node.childNodes.forEach(visit);
    if (BREAKS.includes(name)) lines.push([]);
    else if (/^t[dh]$/.test(name)) add(' ', false);
  };
  if (clean) visit(clean);
  return lines.filter((line) => line.length > 0);
}

/** No lines if there is no text, as when an image is pasted. */
export function linesIn(clipboard: DataTransfer): Line[] {
  const lines = linesOfHtml(clipboard.getData('text/html'));
  const plain = clipboard.getData('text/plain');
  if (lines.length > 0 || plain === '') return lines;
  return plain.split(/\r\n?|\n/).map((data) => [{ data, bold: false }]);
}
