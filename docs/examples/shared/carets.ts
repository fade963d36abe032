// Other people's selections, drawn over the page so that they are no part of it.

function boxAt(
  { left, top, width, height }: DOMRect,
  layer: DOMRect,
  className: string,
  hue: number,
): HTMLElement {
  const box = Object.assign(document.createElement('div'), { className });
  box.style.cssText = `left: ${left - layer.left}px; top: ${top - layer.top}px; width: ${width}px; height: ${height}px; --hue: ${hue}`;
  return box;
}

export function showCarets(layer: HTMLElement, selections: { id: number; range: Range }[]): void {
  const origin = layer.getBoundingClientRect();
  const boxes = selections.flatMap(({ id, range }) => {
    const lines = [...range.getClientRects()];
    // A caret in an empty paragraph has no box of its own.
    const { left, right, top, height } =
      lines.at(-1) ?? (range.endContainer as Element).getBoundingClientRect?.() ?? origin;
    const caret = new DOMRect(lines.length > 0 ? right : left, top, 2, Math.min(height, 32));
    return [
      ...lines.map((line) => boxAt(line, origin, 'selected', id % 360)),
      boxAt(caret, origin, 'caret', id % 360),
    ];
  });
  layer.replaceChildren(...boxes);
}
