/** Asks for files. Nothing happens if none is chosen. */
export function chooseFiles(accept: string, use: (files: File[]) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept, multiple: true });
  input.addEventListener('change', () => use([...(input.files ?? [])]));
  input.click();
}

/** Saves what the server sends as an attachment. */
export function download(href: string): void {
  Object.assign(document.createElement('a'), { href, download: '' }).click();
}
