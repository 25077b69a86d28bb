/** Whether a fit has settled its Fs and the size of every stock. One that has not may end elsewhere by another way. */
export const isFirm = ({ converged, stocks, fbar }) =>
  converged &&
  fbar.value.every((f) => f < 5) &&
  Object.values(stocks).every(({ ssb }) => ssb.logSe.every((se) => se !== null && se < 0.5));
