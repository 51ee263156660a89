import { signal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

/** A button's label, and its look. */
type Choices = Record<string, 'primary' | 'danger' | 'plain'>;

interface Question {
  title: string;
  content: ComponentChildren;
  choices: Choices;
  answer: (choice?: string) => void;
}

const question = signal<Question | undefined>(undefined);

/** Gives the label of the chosen button, or nothing when the dialog is dismissed. */
export function ask(
  title: string,
  content: ComponentChildren,
  choices: Choices = {},
): Promise<string | undefined> {
  return new Promise((answer) => (question.value = { title, content, choices, answer }));
}

export function Dialog() {
  const element = useRef<HTMLDialogElement>(null);
  const asked = question.value;
  useLayoutEffect(() => element.current?.showModal(), [asked]);
  if (!asked) return null;

  const choices = Object.entries(asked.choices);
  const close = (choice?: string): void => {
    // Closing it before it is removed hands the focus back.
    element.current?.close();
    question.value = undefined;
    asked.answer(choice);
  };
  return (
    <dialog ref={element} aria-labelledby="dialog-title" onCancel={() => close()}>
      <h2 id="dialog-title">{asked.title}</h2>
      <div class="dialog-content">{asked.content}</div>
      <footer>
        <button onClick={() => close()}>{choices.length > 0 ? 'Cancel' : 'Close'}</button>
        {choices.map(([label, look]) => (
          <button class={look} onClick={() => close(label)}>
            {label}
          </button>
        ))}
      </footer>
    </dialog>
  );
}
