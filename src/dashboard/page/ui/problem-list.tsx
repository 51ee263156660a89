import { formatProblem, type Problem } from '../../../base/errors.js';

const MOST_SHOWN = 50;

interface Props {
  problems: readonly Problem[];
  tone?: 'bad' | 'warn';
  onLine?: (line: number) => void;
}

export function ProblemList({ problems, tone = 'bad', onLine }: Props) {
  if (problems.length === 0) return null;
  return (
    <div role="alert">
      <ul class={`notes ${tone}`}>
        {problems.slice(0, MOST_SHOWN).map((problem) => {
          const { line, field, message } = problem;
          if (!onLine) return <li>{formatProblem(problem)}</li>;
          return (
            <li>
              {line !== undefined && (
                <button class="link" onClick={() => onLine(line)}>
                  Line {line}
                </button>
              )}
              {formatProblem({ field, message })}
            </li>
          );
        })}
        {problems.length > MOST_SHOWN && <li>and {problems.length - MOST_SHOWN} more</li>}
      </ul>
    </div>
  );
}
