/** A template that gives exactly this text. A lone last brace is quoted too, since a placeholder may follow. */
export const literalTemplate = (text: string, beforePlaceholder = false): string =>
  text.replace(beforePlaceholder ? /\{{2,}|\{$/g : /\{{2,}/g, "{{ '$&' }}");
