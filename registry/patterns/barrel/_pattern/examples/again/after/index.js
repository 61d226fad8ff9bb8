export const version = 1;
// barrel:start
export * from './kept.js';
// barrel:end
