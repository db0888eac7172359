import type { Box, Point, Size } from '../../../drawing/figure';
import { element } from '../elements';

const SMALLEST = 0.1;
const LARGEST = 3;
/** In pixels. Less movement than this is a click. */
const DRAG = 4;

/** Pans and zooms an SVG. Panning is the browser's own scrolling, so scroll bars, the wheel and touch all work. */
export class Viewport {
  readonly element = element('div', 'viewport');
  private size: Size = { width: 1, height: 1 };
  /** Absent until the user zooms. The picture is then as wide as the pane. */
  private chosen: number | undefined;

  constructor(
    private readonly svg: SVGElement,
    private readonly onZoom: (scale: number) => void,
  ) {
    this.element.append(svg);
    this.element.addEventListener('wheel', (event) => this.wheel(event), { passive: false });
    this.element.addEventListener('pointerdown', (event) => this.drag(event));
  }

  get scale(): number {
    return this.chosen ?? Math.min(1.2, Math.max(0.7, this.element.clientWidth / this.size.width));
  }

  /** The part of the picture that is in sight. */
  get visible(): Box {
    const [outer, inner, { scale }] = [this.element.getBoundingClientRect(), this.svg.getBoundingClientRect(), this];
    const [width, height] = [this.element.clientWidth / scale, this.element.clientHeight / scale];
    return { x: (outer.x - inner.x) / scale, y: (outer.y - inner.y) / scale, width, height };
  }

  resize(size = this.size): void {
    this.size = size;
    this.svg.setAttribute('viewBox', `0 0 ${size.width} ${size.height}`);
    this.svg.setAttribute('width', `${Math.floor(size.width * this.scale)}`);
    this.svg.setAttribute('height', `${Math.floor(size.height * this.scale)}`);
    this.onZoom(this.scale);
  }

  /** The point `around`, in the window, stays where it is. */
  zoomBy(factor: number, around?: Point): void {
    const outer = this.element.getBoundingClientRect();
    const { x, y } = around ?? { x: outer.x + outer.width / 2, y: outer.y + outer.height / 2 };
    const before = this.svg.getBoundingClientRect();
    this.chosen = Math.min(LARGEST, Math.max(Math.min(SMALLEST, this.scale), this.scale * factor));
    this.resize();
    const after = this.svg.getBoundingClientRect();
    const growth = after.width / before.width;
    this.element.scrollBy(after.x + (x - before.x) * growth - x, after.y + (y - before.y) * growth - y);
  }

  fitWidth(): void {
    const { y } = this.visible;
    this.chosen = undefined;
    this.resize();
    this.element.scrollTo(0, y * this.scale);
  }

  fitAll(): void {
    const { clientWidth, clientHeight } = this.element;
    this.chosen = Math.min(LARGEST, clientWidth / this.size.width, clientHeight / this.size.height);
    this.resize();
  }

  /** Scrolls as little as will show all of a box. One that is wholly out of sight is brought to the middle. */
  reveal(box: Box): void {
    const { visible, scale } = this;
    const shift = (start: number, length: number, from: number, room: number): number =>
      scale *
      (start > from + room || start + length < from
        ? start - from - (room - length) / 2
        : Math.min(start - from, Math.max(0, start + length - from - room)));
    this.element.scrollBy(
      shift(box.x, box.width, visible.x, visible.width),
      shift(box.y, box.height, visible.y, visible.height),
    );
  }

  /** A pinch arrives as a wheel with Ctrl held. */
  private wheel(event: WheelEvent): void {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.zoomBy(Math.exp(-Math.max(-30, Math.min(30, event.deltaY)) / 150), { x: event.clientX, y: event.clientY });
  }

  private drag(start: PointerEvent): void {
    const { element: pane } = this;
    const isOnScrollBar =
      start.target === pane && (start.offsetX >= pane.clientWidth || start.offsetY >= pane.clientHeight);
    if (start.pointerType === 'touch' || start.button > 1 || isOnScrollBar) return;
    const [left, top, listening] = [pane.scrollLeft, pane.scrollTop, new AbortController()];
    const move = ({ clientX, clientY, buttons }: PointerEvent): void => {
      const [x, y] = [clientX - start.clientX, clientY - start.clientY];
      if (buttons === 0) return stop();
      if (!pane.classList.contains('dragging') && Math.hypot(x, y) < DRAG) return;
      // The click that ends the drag then goes to the pane, and not to a node.
      pane.setPointerCapture(start.pointerId);
      pane.classList.add('dragging');
      pane.scrollTo(left - x, top - y);
    };
    const stop = (): void => {
      listening.abort();
      pane.classList.remove('dragging');
    };
    window.addEventListener('pointermove', move, { signal: listening.signal });
    window.addEventListener('pointerup', stop, { signal: listening.signal });
  }
}
