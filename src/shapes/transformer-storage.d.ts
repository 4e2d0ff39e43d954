// class-transformer keeps its metadata in a module that has neither a public export nor types.
declare module 'class-transformer/cjs/storage.js' {
  export const defaultMetadataStorage: unknown;
}

// The same module as bundlers load it; see "imports" in package.json.
declare module '#bundled-transformer-storage' {
  export const defaultMetadataStorage: unknown;
}
