export const whole = (number) => Math.round(number).toLocaleString('en');
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const change = (before, after) =>
  `${whole(before)} → ${whole(after)}/s, ${Math.floor((after / before) * 100)}%`;
