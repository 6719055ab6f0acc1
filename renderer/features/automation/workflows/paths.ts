export const NEW_PATH = '/automation/new-workflow';
export const RUN_ROUTE = '/automation/workflow/:name';
export const EDIT_ROUTE = '/automation/edit-workflow/:name';

export function pathOf(route: string, name: string): string {
  return route.replace(':name', name);
}
