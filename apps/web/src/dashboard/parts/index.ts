import './parts.css';

export * from './actions';
export * from './display';
export * from './inputs';
export * from './polling';
