/** Whether a fit has settled the size of every stock. One that has not may end in another place by another way. */
export const isFirm = ({ converged, stocks }) =>
  converged && Object.values(stocks).every(({ ssb }) => ssb.logSe.every((se) => se !== null && se < 0.5));
