export * from './column-check';
export * from './conflicts';
export * from './link-sheet';
export * from './preview';
export * from './removed-rows';
export * from './sheet-state';
export * from './sync-report';
export * from './sync-sheet';
