export interface Finding {
  /** An error breaks imports. A warning might, or hurts something else. */
  severity: 'error' | 'warning';
  code: string;
  message: string;
  remedy: string;
}

export function error(code: string, message: string, remedy: string): Finding {
  return { severity: 'error', code, message, remedy };
}

export function warning(code: string, message: string, remedy: string): Finding {
  return { severity: 'warning', code, message, remedy };
}
