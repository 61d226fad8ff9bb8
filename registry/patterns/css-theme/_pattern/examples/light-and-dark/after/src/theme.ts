// css-theme:start
export const theme = {
  /** #111 */
  colorText: 'var(--color-text)',
  /** var(--color-text) */
  colorLink: 'var(--color-link)',
  /** 1.5rem */
  '--2xl': 'var(--2xl)',
} as const;

export type Theme = typeof theme;
// css-theme:end
