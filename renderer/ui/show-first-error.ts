/** Once the open dialog has marked its invalid fields, unfolds the first and brings it into view. */
export function showFirstError(): void {
  requestAnimationFrame(() => {
    const field = document.querySelector<HTMLElement>('[role=dialog] :is([aria-invalid=true], p[role=alert])');
    field?.closest('details')?.setAttribute('open', '');
    field?.scrollIntoView({ block: 'center' });
    field?.focus();
  });
}
