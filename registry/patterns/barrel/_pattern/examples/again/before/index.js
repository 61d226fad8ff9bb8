export const version = 1;
// barrel:start
export * from './gone.js';
// barrel:end
