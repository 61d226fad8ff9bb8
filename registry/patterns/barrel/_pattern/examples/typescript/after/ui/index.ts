// barrel:start
export * from './button';
export * from './forms';
export * from './user.service';
// barrel:end
