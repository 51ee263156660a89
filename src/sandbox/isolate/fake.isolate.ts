export { createFake as default } from '../../base/fake.js';
