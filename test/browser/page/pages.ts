/** For each source, the markup of its tree with scripting on and off. Nothing in a page is loaded or run. */
export function run(sources: string[]) {
  // A policy stops each request and script, and leaves the parser's scripting flag on. Frames inherit it.
  const policy = Object.assign(document.createElement('meta'), {
    httpEquiv: 'Content-Security-Policy',
    content: "default-src 'none'",
  });
  document.head.append(policy);
  const markupOf = (page: Document) =>
    page.compatMode +
    Array.from(page.childNodes, (node: any) => node.outerHTML ?? node.nodeValue ?? node.name).join('');
  return sources.map((source) => {
    const frame = document.body.appendChild(document.createElement('iframe'));
    const live = frame.contentDocument as Document;
    live.open();
    live.write(source);
    live.close();
    const trees = [live, new DOMParser().parseFromString(source, 'text/html')].map(markupOf);
    frame.remove();
    return trees;
  });
}
