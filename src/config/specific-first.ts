import type { Reading } from './source-file.js';

/** Sorts the files whose first mock has a `specificity` among their own places. The others stay where they are. */
export function specificFirst<File extends { reading: Reading }>(files: readonly File[]): File[] {
  const rankOf = ({ reading }: File): number | undefined => reading.mocks[0]?.specificity;
  const isRanked = (file: File): boolean => rankOf(file) !== undefined;
  const ranked = files.filter(isRanked).sort((a, b) => (rankOf(b) ?? 0) - (rankOf(a) ?? 0));
  return files.map((file) => (isRanked(file) && ranked.shift()) || file);
}
