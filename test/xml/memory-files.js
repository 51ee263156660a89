/** The `Files` seam over an object of absolute path → text or bytes. */
export function memoryFiles(contents) {
  const files = {
    read(path) {
      if (!(path in contents)) throw new Error(`${path} does not exist`);
      return Buffer.from(contents[path]);
    },
    shared: async (_key, build) => build(files),
  };
  return files;
}
