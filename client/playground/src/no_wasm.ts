// Takes the place of @elbow/wasm in a build without it. The page then offers servers alone.

export const local = undefined;
