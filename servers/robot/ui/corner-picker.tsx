import { type KeyboardEvent, type MouseEvent, type ReactNode, useState } from 'react';
import type { Point } from '../geometry/plane.ts';

export interface Frame {
  url: string;
  width: number;
  height: number;
}

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

interface CornerPickerProps {
  frame: Frame;
  /** In pixels of the frame. */
  corners: Point[];
  onMark(corner: Point): void;
}

/** A click marks a point. So does Enter, at a cross that the arrow keys move. */
export function CornerPicker({ frame: { url, width, height }, corners, onMark }: CornerPickerProps): ReactNode {
  const [cross, setCross] = useState({ x: width / 2, y: height / 2 });
  const within = (x: number, y: number): Point => ({
    x: Math.round(Math.min(width, Math.max(0, x))),
    y: Math.round(Math.min(height, Math.max(0, y))),
  });
  const unit = width / 64;

  function mark({ detail, clientX, clientY, currentTarget }: MouseEvent): void {
    const box = currentTarget.getBoundingClientRect();
    const clicked = within(((clientX - box.left) / box.width) * width, ((clientY - box.top) / box.height) * height);
    onMark(detail === 0 ? cross : clicked);
  }

  function steer(event: KeyboardEvent): void {
    const [right, down] = ARROWS[event.key] ?? [];
    if (right === undefined || down === undefined) return;
    event.preventDefault();
    const by = event.shiftKey ? 1 : unit;
    setCross(within(cross.x + right * by, cross.y + down * by));
  }

  return (
    <button
      type="button"
      aria-label="Camera frame. The arrow keys move a cross, finely with Shift, and Enter marks a corner."
      onClick={mark}
      onKeyDown={steer}
      className="group relative mx-auto w-fit cursor-crosshair rounded-md"
    >
      <img src={url} alt="" draggable={false} className="block max-h-[50vh] max-w-full rounded-md" />
      <svg aria-hidden viewBox={`0 0 ${width} ${height}`} strokeWidth={unit / 5} className="absolute inset-0 size-full">
        <polygon points={corners.map(({ x, y }) => [x, y]).join(' ')} className="fill-attention/20 stroke-attention" />
        {corners.map(({ x, y }, index) => (
          <g key={index} transform={`translate(${x} ${y})`}>
            <circle r={unit * 1.2} className="fill-attention" />
            <text y={unit / 2} fontSize={unit * 1.5} textAnchor="middle" className="fill-on-attention font-semibold">
              {index + 1}
            </text>
          </g>
        ))}
        <path
          d={`M${cross.x - 2 * unit} ${cross.y}h${4 * unit}m${-2 * unit} ${-2 * unit}v${4 * unit}`}
          className="hidden stroke-white mix-blend-difference group-focus-visible:block"
        />
      </svg>
    </button>
  );
}
