import type { ReactNode } from 'react';
import { cn } from '../../../renderer/ui/cn.ts';
import { boxAround, type Point } from '../geometry/plane.ts';
import type { ArmStatus } from '../robot/state-view.ts';

const BASE_MM = 45;
const MARGIN_MM = 30;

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

type Thing = ArmStatus['objects'][number];

export const keyOf = ({ label, x, y, z }: Thing): string => [label, x, y, z].join();

export function TableMap({ status }: { status: ArmStatus }): ReactNode {
  const { workspaces, objects, tip, path } = status;
  const base = [-1, 1].map((side) => ({ x: MARGIN_MM / 1000, y: side * 0.16 }));
  const shown = boxAround([...base, ...workspaces.flatMap(({ corners }) => corners), tip, ...(path?.points ?? [])]);
  const [width, height] = [shown.width * 1000 + 2 * MARGIN_MM, shown.height * 1000 + 2 * MARGIN_MM];
  const [left, top] = drawn(shown);
  const bottomFirst = objects.toSorted((one, other) => one.z - other.z);
  const textSize = Math.max(width, height) / 38;
  return (
    <svg
      preserveAspectRatio="xMidYMax"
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
      <text y={-textSize} className="fill-muted">
        Base
      </text>
      {bottomFirst.map((object) => (
        <Shape key={keyOf(object)} object={object} />
      ))}
      {path && (
        <g data-part="path" className="stroke-accent" strokeWidth={2}>
          <polyline points={outline(path.points)} fill="none" strokeDasharray={path.isPreview ? '6 4' : undefined} />
          <circle transform={placed(path.points.at(-1) ?? tip)} r={4} className="fill-surface" />
        </g>
      )}
      <Gripper status={status} />
      {bottomFirst.map((object) => (
        <Name key={keyOf(object)} object={object} textSize={textSize} />
      ))}
    </svg>
  );
}

function Shape({ object }: { object: Thing }): ReactNode {
  const [width, height] = [object.sides.y * 1000, object.sides.x * 1000];
  const colour = object.label.split(' ').find((word) => Object.hasOwn(COLOURS, word));
  return (
    <rect
      transform={placed(object, object.yaw)}
      x={-width / 2}
      y={-height / 2}
      width={width}
      height={height}
      rx={/circle|ball|disc/.test(object.label) ? width / 2 : 2}
      fill={COLOURS[colour ?? ''] ?? 'var(--color-line-strong)'}
      opacity={object.stale ? 0.5 : 1}
      className="stroke-ink/50"
    />
  );
}

/** That of a stacked object goes above it, clear of the name of the one beneath. */
function Name({ object, textSize }: { object: Thing; textSize: number }): ReactNode {
  const half = object.sides.x * 500;
  const y = object.z > 0 ? -half - textSize / 2 : half + textSize * 1.1;
  return (
    <text
      data-part="object"
      transform={placed(object)}
      y={y}
      strokeWidth={3}
      paintOrder="stroke"
      className="fill-ink stroke-surface"
    >
      {object.label.length > 24 ? `${object.label.slice(0, 23)}…` : object.label}
    </text>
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
