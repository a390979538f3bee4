export * from './kept-backups';
export * from './restore';
export { writeBackup } from './write-backup';
