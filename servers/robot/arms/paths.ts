import { add, compose, type Frame, length, rotationAbout, scale, subtract, turnBetween } from '../geometry/space.ts';
import { type ArmModel, blend, type Joints, largestChange } from './model.ts';

const SAMPLE_M = 0.01;
const SAMPLE_RAD = 0.04;
/** Near a singularity, a small step of the tip whips a joint round. */
const LARGEST_JUMP_RAD = 0.5;

/** Close samples of a move in which all joints turn evenly. The start is left out. */
export function traceArc(from: Joints, to: Joints): Joints[] {
  const count = Math.max(1, Math.ceil((2 * largestChange(from, to)) / SAMPLE_RAD));
  return Array.from({ length: count }, (_, index) => (index + 1 === count ? to : blend(from, to, (index + 1) / count)));
}

/** Close samples of a move that keeps the tip on a straight line. Undefined if the arm cannot follow it. */
export function traceLine(model: ArmModel, start: Joints, from: Frame, to: Frame): Joints[] | undefined {
  const shift = subtract(to.position, from.position);
  const turn = turnBetween(from.rotation, to.rotation);
  const count = Math.max(1, Math.ceil(length(shift) / SAMPLE_M), Math.ceil(length(turn) / (2 * SAMPLE_RAD)));
  const samples: Joints[] = [];
  let last = model.solve(from, start) ?? start;
  for (let index = 1; index <= count; index++) {
    const position = add(from.position, scale(shift, index / count));
    const rotation = compose(rotationAbout(scale(turn, index / count)), from.rotation);
    const next = model.solve({ position, rotation }, last);
    if (!next || largestChange(last, next) > LARGEST_JUMP_RAD) return undefined;
    samples.push(next);
    last = next;
  }
  return samples;
}
