import { join } from 'node:path';

/** A location as a description writes it → a local file; or the start of some, ending in `/` → a folder. */
export type Locations = Readonly<Record<string, string>>;

export function mappedLocation(location: string, locations: Locations): string | undefined {
  if (Object.hasOwn(locations, location)) return locations[location];
  const [start, folder] =
    Object.entries(locations)
      .filter(([key]) => key.endsWith('/') && location.startsWith(key))
      .sort(([one], [other]) => other.length - one.length)[0] ?? [];
  return start === undefined || folder === undefined ? undefined : join(folder, location.slice(start.length));
}
