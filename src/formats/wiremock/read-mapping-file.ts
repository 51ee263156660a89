import { basename, join, relative } from 'node:path';
import type { Reading, SourceFile } from '../../config/source-file.js';
import { uuidOf } from '../compat/listed-mocks.js';
import { mockFrom, readEachDocument } from '../reading/read-each-document.js';
import { rootAbove } from './folder.js';
import type { Options } from './options.js';
import { translateMapping } from './translate-mapping.js';

export function readMappingFile(source: SourceFile, options: Options = {}): Reading {
  const { path, baseDir, files, text, converting } = source;
  const root = (path && rootAbove(path)) ?? baseDir;
  const origin = { ...options, filesFolder: join(root, '__files'), files, text };
  const stem = path && basename(path, '.json');
  return readEachDocument(source, (document) => {
    const isList = document.value('mappings') !== undefined;
    if (isList) document.value('meta');
    const mappings = isList ? document.objects('mappings') : [document];
    const mocks = mappings.map((mapping, at) => {
      const id = uuidOf(`${path === undefined ? text : relative(root, path)} ${at}`);
      const definition = translateMapping(mapping, origin, id);
      if (stem) definition.name = mappings.length > 1 ? `${stem}-${at + 1}` : stem;
      if (converting) delete definition.meta;
      return { ...mockFrom(mapping, definition), namedAfterFile: Boolean(stem) };
    });
    // Of equal priorities, WireMock takes the last and we the first.
    return mocks.reverse();
  });
}
