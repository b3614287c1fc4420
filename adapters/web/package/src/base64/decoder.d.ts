/** decoder.wasm in base64. The build writes this script. */
declare const base64: string;
export default base64;
