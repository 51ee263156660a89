const KEPT_MS = 60_000;

export function download(name: string, content: BlobPart): void {
  // With this type the content can never be opened as a page of our origin.
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
}
