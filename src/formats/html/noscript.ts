/**
 * A `noscript` whose end tag the parser didn't take for its end. In `<head><noscript><img></noscript>`, a parser
 * without scripts ends the element at `<img>`, which it puts in the body. A browser that runs scripts hides all up to
 * `</noscript>`. So the end tag may stay where it was only while it hides what it did.
 */

/** The offset of the end tag up to which a browser with scripts hides all from `offset` on, if there is one. */
export function hiddenEnd(markup: string, offset: number): number | undefined {
  const endTag = /<\/noscript[\t\n\f\r />]/gi;
  endTag.lastIndex = offset;
  return endTag.exec(markup)?.index;
}

/**
 * An outline of what a browser with scripts hides from `offset` on: the names of the start tags, `#` for each text, and
 * `/` if an end tag follows. Other attributes or words don't change it.
 */
export function hiddenFrom(markup: string, offset: number): string {
  const end = hiddenEnd(markup, offset);
  const tokens = markup
    .slice(offset, end)
    .matchAll(/<(\/?)([a-z][^\s/>]*)(?:"[^"]*"|'[^']*'|[^>"'])*>?|[^<\s][^<]*/gi);
  const outline = Array.from(tokens).flatMap(([, slash, name]) =>
    slash ? [] : (name?.toLowerCase() ?? '#'),
  );
  return [...outline, ...(end === undefined ? [] : ['/'])].join(' ');
}
