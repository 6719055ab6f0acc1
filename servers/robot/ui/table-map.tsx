import type { ReactNode } from 'react';
import { cn } from '../../../renderer/ui/cn.ts';
import { boxAround, type Point } from '../geometry/plane.ts';
import type { ArmStatus } from '../robot/state-view.ts';

const BASE_MM = 45;
const MARGIN_MM = 35;

/** Only a hint, from the first colour that a label names. */
const COLOURS: Record<string, string> = {
  red: '#d9534a',
  green: '#43a35c',
  blue: '#4a7fdc',
  yellow: '#dcb62e',
  orange: '#e08a36',
  purple: '#9b63c7',
};

/** The drawing is in millimetres, with +X up and +Y left. */
const drawn = ({ x, y }: Point): [number, number] => [Math.round(-y * 1e4) / 10, Math.round(-x * 1e4) / 10];
const outline = (points: readonly Point[]): string => points.map(drawn).join(' ');
const placed = (point: Point, yaw = 0): string => `translate(${drawn(point)}) rotate(${(-yaw * 180) / Math.PI})`;

export function TableMap({ status }: { status: ArmStatus }): ReactNode {
  const { workspaces, objects, tip, path } = status;
  const base = [-1, 1].map((side) => ({ x: (side * BASE_MM) / 4000, y: side * 0.16 }));
  const shown = boxAround([...base, ...workspaces.flatMap(({ corners }) => corners), tip, ...(path?.points ?? [])]);
  const [width, height] = [shown.width * 1000 + 2 * MARGIN_MM, shown.height * 1000 + 2 * MARGIN_MM];
  const [left, top] = drawn(shown);
  const textSize = Math.max(width, height) / 38;
  return (
    <svg
      role="img"
      aria-label="The table from above"
      viewBox={`${left - width / 2} ${top - height / 2} ${width} ${height}`}
      fontSize={textSize}
      textAnchor="middle"
      className="h-105 w-full rounded-lg bg-sunken [&_*]:[vector-effect:non-scaling-stroke]"
    >
      {workspaces.map(({ id, corners, freeSpace }) => (
        <g key={id}>
          <polygon points={outline(corners)} className="fill-surface stroke-control" />
          {freeSpace && (
            <polygon
              data-part="free-space"
              points={outline(freeSpace)}
              strokeDasharray="4 3"
              className="fill-success-soft stroke-success/60"
            />
          )}
          <text transform={placed(corners[0])} y={-textSize / 2} textAnchor="start" className="fill-muted">
            {id}
          </text>
        </g>
      ))}
      <circle r={BASE_MM} className="fill-line stroke-line-strong" />
      <line
        x2={drawn(tip)[0]}
        y2={drawn(tip)[1]}
        strokeWidth={14}
        strokeLinecap="round"
        className="stroke-control/25"
      />
      <text y={BASE_MM / 2} className="fill-muted">
        Base
      </text>
      {objects
        .toSorted((one, other) => one.z - other.z)
        .map((object) => (
          <Thing key={[object.label, object.x, object.y, object.z].join()} object={object} textSize={textSize} />
        ))}
      {path && (
        <g data-part="path" className="stroke-accent" strokeWidth={2}>
          <polyline points={outline(path.points)} fill="none" strokeDasharray={path.isPreview ? '6 4' : undefined} />
          <circle transform={placed(path.points.at(-1) ?? tip)} r={4} className="fill-surface" />
        </g>
      )}
      <Gripper status={status} />
    </svg>
  );
}

function Thing({ object, textSize }: { object: ArmStatus['objects'][number]; textSize: number }): ReactNode {
  const [width, height] = [object.sides.y * 1000, object.sides.x * 1000];
  const colour = object.label.split(' ').find((word) => Object.hasOwn(COLOURS, word));
  // One that is stacked has its name above it, clear of the name of the one beneath.
  const nameAt = object.z > 0 ? -height / 2 - textSize / 2 : height / 2 + textSize * 1.1;
  return (
    <g data-part="object" opacity={object.stale ? 0.5 : 1}>
      <rect
        transform={placed(object, object.yaw)}
        x={-width / 2}
        y={-height / 2}
        width={width}
        height={height}
        rx={/circle|ball|disc/.test(object.label) ? width / 2 : 2}
        fill={COLOURS[colour ?? ''] ?? 'var(--color-line-strong)'}
        className="stroke-ink/50"
      />
      <text
        transform={placed(object)}
        y={nameAt}
        strokeWidth={3}
        paintOrder="stroke"
        className="fill-ink stroke-surface"
      >
        {object.label.length > 24 ? `${object.label.slice(0, 23)}…` : object.label}
      </text>
    </g>
  );
}

function Gripper({ status: { tip, heading, gripper, holding } }: { status: ArmStatus }): ReactNode {
  const gap = holding ? 12 : gripper === 'closed' ? 0.5 : 20;
  return (
    <g data-part="gripper" transform={placed(tip, heading)} className="fill-accent stroke-surface">
      <circle r={holding ? 11 : 2.5} className={cn(holding && 'fill-attention')} />
      <rect x={-gap - 6} y={-9} width={6} height={18} rx={2} />
      <rect x={gap} y={-9} width={6} height={18} rx={2} />
    </g>
  );
}
