export * from '../model/group-by.js';
