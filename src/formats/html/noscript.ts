/**
 * A `noscript` whose end tag the parser didn't take for its end. In `<head><noscript><img></noscript>`, a parser
 * without scripts ends the element at `<img>`, which it puts in the body. A browser that runs scripts hides all up to
 * `</noscript>`. So the end tag may stay where it was only while it hides what it did.
 */

/**
 * An outline of what a browser with scripts hides from `offset` on: the names of the start tags, `#` for each text, and
 * `/` if an end tag follows. Other attributes or words don't change it.
 */
export function hiddenFrom(markup: string, offset: number): string {
  const endTag = /<\/noscript[\t\n\f\r />]/gi;
  endTag.lastIndex = offset;
  const end = endTag.exec(markup)?.index;
  const tokens = markup
    .slice(offset, end)
    .matchAll(/<(\/?)([a-z][^\s/>]*)(?:"[^"]*"|'[^']*'|[^>"'])*>?|[^<\s][^<]*/gi);
  const outline = Array.from(tokens).flatMap(([, slash, name]) =>
    slash ? [] : (name?.toLowerCase() ?? '#'),
  );
  return [...outline, ...(end === undefined ? [] : ['/'])].join(' ');
}
