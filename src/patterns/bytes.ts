export { fromBytes, lowerBytes, toBytes } from '../../grammar/pattern/bytes';
