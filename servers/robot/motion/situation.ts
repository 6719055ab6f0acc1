import type { Reading, Survey } from '../arms/arm.ts';
import { quoted, refusal } from '../failures.ts';
import { describePoint, type Point } from '../geometry/plane.ts';
import type { Preferences } from '../settings.ts';
import type { Scene } from '../table/scene.ts';
import { contains, describeWorkspace, type Workspace } from '../table/workspace.ts';

/** All that a plan is made from. Its `workspaces` include the one that the user typed in. */
export interface Situation extends Survey {
  reading: Reading;
  preferences: Preferences;
  scene: Scene;
}

type Table = Pick<Situation, 'workspaces'>;

/** The first one, unless another is named. */
export function workspaceNamed({ workspaces }: Table, id: string | undefined): Workspace {
  const workspace = id === undefined ? workspaces[0] : workspaces.find((each) => each.id === id);
  if (workspace) return workspace;
  if (workspaces.length === 0)
    throw refusal(
      'NO_WORKSPACE',
      'This arm has no workspace.',
      "Have the user enter the workspace's corners on the arm's page in Patchbay.",
    );
  const known = quoted(workspaces.map((each) => each.id));
  throw refusal('UNKNOWN_WORKSPACE', `There is no workspace ${JSON.stringify(id)}.`, `Use one of: ${known}.`);
}

export function workspaceAt(table: Table, point: Point, what: string): Workspace {
  workspaceNamed(table, undefined);
  const workspace = table.workspaces.find((each) => contains(each, point));
  if (workspace) return workspace;
  throw refusal(
    'OUT_OF_WORKSPACE',
    `${what}, ${describePoint(point)}, is outside the workspace.`,
    `Stay inside it: ${table.workspaces.map(describeWorkspace).join('; ')}.`,
  );
}

/** Outside every workspace, the table is taken to be as high as the highest. */
export function tableHeight({ workspaces, preferences }: Situation, point?: Point): number {
  const under = point && workspaces.find((each) => contains(each, point));
  return under?.z ?? (workspaces.length > 0 ? Math.max(...workspaces.map(({ z }) => z)) : preferences.tableZ);
}
