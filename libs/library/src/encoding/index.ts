export * from './resolve-encodings';
