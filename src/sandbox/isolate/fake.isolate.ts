export { createFake as default } from '../../model/fake.js';
