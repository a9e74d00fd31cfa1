// Fitting names into shapes.

export const FONT_FAMILY = 'Inter, "Helvetica Neue", Arial, sans-serif';
export const FONT_WEIGHT = 500;
export const fontOf = (size: number) => `${FONT_WEIGHT} ${size}px ${FONT_FAMILY}`;

let ruler: OffscreenCanvasRenderingContext2D | null = null;

export function textWidth(text: string, size: number): number {
  ruler ??= new OffscreenCanvas(1, 1).getContext('2d');
  if (!ruler) throw new Error('this browser has no 2D canvas');
  ruler.font = fontOf(size);
  return ruler.measureText(text).width;
}

/** Breaks text at spaces into at most `maxLines` lines, and cuts short what still does not fit. */
export function wrap(text: string, size: number, width: number, maxLines: number): string[] {
  const fits = (line: string) => textWidth(line, size) <= width;
  const lines: string[] = [];
  for (const word of maxLines < 1 ? [] : text.split(/\s+/)) {
    const longer = `${lines.at(-1) ?? ''} ${word}`;
    if (lines.length === maxLines || (lines.length > 0 && fits(longer)))
      lines.splice(-1, 1, longer);
    else lines.push(word);
  }
  return lines.map((line) => {
    if (fits(line)) return line;
    let kept = '';
    for (const { segment } of new Intl.Segmenter().segment(line)) {
      if (!fits(`${kept}${segment}…`)) break;
      kept += segment;
    }
    return kept && `${kept}…`;
  });
}
