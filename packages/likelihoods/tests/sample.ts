export const P = [0.1, 0.3, 0.4, 0.2];
export const N = 40;
