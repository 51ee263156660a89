import type { ComponentChildren } from 'preact';
import type { Mismatch } from '../../../model/mismatch.js';
import { difference } from '../text/difference.js';

export const Mismatches = ({
  title,
  mismatches,
}: {
  title: ComponentChildren;
  mismatches: readonly Mismatch[];
}) => (
  <table class="mismatches">
    <thead>
      <tr>
        <th>{title}</th>
        <th>Expected</th>
        <th>Actual</th>
      </tr>
    </thead>
    <tbody>
      {mismatches.map(({ check, expected, actual }) => (
        <tr>
          <th scope="row">{check}</th>
          <Side tone="good" text={expected} other={actual} />
          <Side tone="bad" text={actual} other={expected} />
        </tr>
      ))}
    </tbody>
  </table>
);

function Side({ tone, text, other }: { tone: string; text: string; other: string }) {
  const [before, differing, after] = difference(text, other);
  return (
    <td>
      {before}
      {differing && <mark class={tone}>{differing}</mark>}
      {after}
    </td>
  );
}
