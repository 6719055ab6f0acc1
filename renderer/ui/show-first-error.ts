/** Once the open dialog, or another place, has marked its invalid fields, unfolds the first and brings it into view. */
export function showFirstError(within = '[role=dialog]'): void {
  requestAnimationFrame(() => {
    const field = document.querySelector<HTMLElement>(`${within} :is([aria-invalid=true], [role=alert])`);
    field?.closest('details')?.setAttribute('open', '');
    field?.scrollIntoView({ block: 'center' });
    field?.focus();
  });
}
