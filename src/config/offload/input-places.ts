// A task has one `locate` for all its mocks, so the path of a field starts with the index of the mock.
import type { MockInput } from '../../model/mock-input.js';
import type { Locate, ReadMock } from '../source-file.js';

export const locateByIndex =
  (mocks: readonly ReadMock[]): Locate =>
  ([at, ...field], within) =>
    mocks[Number(at)]?.locate?.(field, within);

export const withPlaces = (
  inputs: readonly MockInput[],
  { locate, locateLater }: { locate?: Locate; locateLater?: MockInput['locateLater'] },
): MockInput[] =>
  inputs.map((input, at) => ({
    ...input,
    locate: locate && ((field, within) => locate([at, ...field], within)),
    locateLater: locateLater && ((field, within) => locateLater([at, ...field], within)),
  }));
