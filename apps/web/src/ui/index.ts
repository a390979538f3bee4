import './controls.css';
import './overlays.css';
import './surfaces.css';

export * from './button';
export * from './cover';
export * from './dialog';
export * from './fields';
export * from './format';
export * from './hooks';
export * from './menu';
export * from './page';
export * from './states';
export * from './table';
export * from './tabs';
export * from './toast';
