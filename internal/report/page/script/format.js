// Numbers for people, in the same words as the rest of the page.

/** @param {number} value */
export const formatCount = (value) => Math.round(value).toLocaleString("en-US");

/** Never rounds to none or all what is neither. @param {number} share */
export const formatShare = (share) => (share > 0 && share <= 0.005 ? "under 1%" : share < 1 && share >= 0.995 ? "over 99%" : `${Math.round(100 * share)}%`);

/** @param {number} value */
const twoDigits = (value) => String(Math.floor(value)).padStart(2, "0");

/** To the second under an hour, and to the minute above. @param {number} seconds */
export function formatDuration(seconds) {
  const whole = Math.round(seconds);
  const [amount, major, minor] = whole < 3600 ? [whole, "min", "s"] : [Math.round(whole / 60), "h", "min"];
  if (amount < 60) return `${amount} ${minor}`;
  return `${Math.floor(amount / 60)} ${major}` + (amount % 60 ? ` ${amount % 60} ${minor}` : "");
}

/** Reads on from a verb. @param {number} seconds from the start */
export const formatMoment = (seconds) => (seconds > 0 ? `after ${formatDuration(seconds)}` : "by the start");

/** @param {number | null} seconds */
export const formatReady = (seconds) => (seconds === null ? "never told to leave" : `after ${formatDuration(seconds)}`);

/** As a stopwatch shows it. @param {number} seconds */
export const formatElapsed = (seconds) => `${Math.floor(seconds / 3600)}:${twoDigits((seconds / 60) % 60)}:${twoDigits(seconds % 60)}`;

/** @param {number} seconds since a midnight */
export const formatTimeOfDay = (seconds) => `${twoDigits((seconds / 3600) % 24)}:${twoDigits((seconds / 60) % 60)}`;

/** @param {number} speed in metres a second */
export const formatSpeed = (speed) => `${Math.round(speed * 3.6)} km/h (${Math.round(speed / 0.44704)} mph)`;

/** @param {number} metres */
export const formatLength = (metres) =>
  metres < 999.5 ? `${Math.round(metres)} m` : `${(metres / 1000).toFixed(1)} km (${(metres / 1609.344).toFixed(1)} mi)`;
