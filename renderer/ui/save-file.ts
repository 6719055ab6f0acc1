/** Offers data as a download. It is typed as plain bytes, so that a server's HTML can never run in this origin. */
export function saveFile(name: string, data: BlobPart): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([data], { type: 'application/octet-stream' }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
