const CENTS_PER_KG = { home: 150, eu: 320, world: 780 };

type Zone = keyof typeof CENTS_PER_KG;

export function isZone(name: string): name is Zone {
  return Object.hasOwn(CENTS_PER_KG, name);
}

export function quote(zone: Zone, kg: number): string {
  return ((Math.ceil(kg) * CENTS_PER_KG[zone]) / 100).toFixed(2);
}
