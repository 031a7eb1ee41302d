export {
  type Approximation,
  type EncodedLightRom,
  encodeLightRom,
  onlineBytes,
} from './light/encode'
export { decodeLightRom } from './light/format'
