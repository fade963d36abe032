/**
 * XML Schema's dates, times and durations, with their partial orders (Part 2, 3.2.6.2 and 3.2.7.4).
 *
 * Both are reckoned in whole seconds and the digits of a fraction. A date without a time zone may be in any zone from
 * -14:00 to +14:00, so it is only before or after one with a zone if it is so in all of them. Likewise one duration
 * is only shorter than another if it is so from each of four dates: P1M is longer than P27D, but not than P28D.
 */

import { compareOrdered, type ValueSpace, withoutTrailingZeros } from './value-space.js';

const DAY = 86_400n;
const MAX_ZONE = 14n * 3600n;
/** The standard lets us limit a year, and arithmetic on a million digits is slow. */
const COUNT = '\\d{1,100}';

const floorDivide = (a: bigint, b: bigint): bigint => (a < 0n ? a - b + 1n : a) / b;

/** The days before a month of the Gregorian calendar, where month 0 is January of 1 BCE. */
function daysBefore(months: bigint): bigint {
  // In a year that starts in March, the leap day comes last, and every five months have 153 days.
  const year = floorDivide(months - 2n, 12n);
  const leapDays = floorDivide(year, 4n) - floorDivide(year, 100n) + floorDivide(year, 400n);
  return year * 365n + leapDays + (153n * (months - 2n - year * 12n) + 2n) / 5n;
}

const FIELDS: Readonly<Record<string, string>> = {
  Y: '(?<year>-?(?:[1-9]\\d{4,99}|(?!0000)\\d{4}))',
  M: '(?<month>0[1-9]|1[0-2])',
  D: '(?<day>0[1-9]|[12]\\d|3[01])',
  t: '(?<hour>[01]\\d|2[0-3]|24(?=:00:00(?!\\.0*[1-9]))):(?<minute>[0-5]\\d):(?<second>[0-5]\\d|60)(?:\\.(?<fraction>\\d+))?',
};
const ZONE = '(?<zone>Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))?';

function zoneMinutes(zone: string): number {
  if (zone.length <= 1) return 0;
  return (zone[0] === '-' ? -1 : 1) * (Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4)));
}

/** The key is the seconds, the fraction, and `Z` if there is a time zone. */
function readMoment(fields: Partial<Record<string, string>>): string | null {
  // The default is a leap year, for --02-29.
  const {
    year = '2000',
    month = '01',
    day = '01',
    hour = '0',
    minute = '0',
    second = '0',
    zone = '',
  } = fields;
  // There is no year 0000: -0001 comes just before 0001.
  const months = (BigInt(year) + (year[0] === '-' ? 1n : 0n)) * 12n + BigInt(month) - 1n;
  const days = daysBefore(months) + BigInt(day) - 1n;
  if (day > '28' && days >= daysBefore(months + 1n)) return null;
  const hours = fields.day ? Number(hour) : Number(hour) % 24;
  const seconds = (hours * 60 + Number(minute) - zoneMinutes(zone)) * 60 + Number(second);
  return `${days * DAY + BigInt(seconds)} ${withoutTrailingZeros(fields.fraction ?? '')} ${zone && 'Z'}`;
}

/** The order that holds in every case, or `NaN`. */
const agreed = (orders: readonly number[]): number =>
  orders.every((order) => order === orders[0]) ? orders[0] : Number.NaN;

function compareMoments(a: string, b: string): number {
  const [[secondsA, fractionA, zoneA], [secondsB, fractionB, zoneB]] = [a.split(' '), b.split(' ')];
  const shifts = zoneA === zoneB ? [0n] : [-MAX_ZONE, MAX_ZONE];
  const difference = BigInt(secondsA) - BigInt(secondsB);
  return agreed(
    shifts.map((shift) => compareOrdered(difference, shift) || compareOrdered(fractionA, fractionB)),
  );
}

function moments(template: string, noun: string, example: string): ValueSpace {
  const form = new RegExp(`^${template.replace(/[YMDt]/g, (letter) => FIELDS[letter])}${ZONE}$`);
  return {
    noun,
    example,
    compare: compareMoments,
    read(text) {
      const fields = form.exec(text)?.groups;
      return fields ? readMoment(fields) : null;
    },
  };
}

const DURATION = new RegExp(
  `^-?P(?!$)(?:(${COUNT})Y)?(?:(${COUNT})M)?(?:(${COUNT})D)?` +
    `(?:T(?!$)(?:(${COUNT})H)?(?:(${COUNT})M)?(?:(?=\\.?\\d)(${COUNT})?(?:\\.(\\d*))?S)?)?$`,
);

/** The key is the sign, the months, the seconds and the fraction. */
function readDuration(text: string): string | null {
  const match = DURATION.exec(text);
  if (!match) return null;
  const [years, months, days, hours, minutes, seconds] = match.slice(1, 7).map((count) => BigInt(count ?? 0));
  const time = days * DAY + hours * 3600n + minutes * 60n + seconds;
  const size = `${years * 12n + months} ${time} ${withoutTrailingZeros(match[7] ?? '')}`;
  return `${text[0] === '-' && /[1-9]/.test(size) ? -1 : 1} ${size}`;
}

/** September 1696, February 1697, March 1903 and July 1903, from which months are longest and shortest. */
const STARTS = [1696n * 12n + 8n, 1697n * 12n + 1n, 1903n * 12n + 2n, 1903n * 12n + 6n];

function compareDurations(a: string, b: string): number {
  const [x, y] = [a.split(' '), b.split(' ')];
  if (x[0] !== y[0]) return Number(x[0]);
  const end = (start: bigint, [sign, months, seconds]: string[]): bigint =>
    daysBefore(start + BigInt(sign) * BigInt(months)) * DAY + BigInt(sign) * BigInt(seconds);
  const byFraction = Number(x[0]) * compareOrdered(x[3], y[3]);
  return agreed(STARTS.map((start) => compareOrdered(end(start, x), end(start, y)) || byFraction));
}

export const CALENDAR: Readonly<Record<string, ValueSpace>> = {
  dateTime: moments('Y-M-DTt', 'a date and time', '2001-12-31T23:59:00'),
  date: moments('Y-M-D', 'a date', '2001-12-31'),
  time: moments('t', 'a time', '23:59:00'),
  gYearMonth: moments('Y-M', 'a year and month', '2001-12'),
  gYear: moments('Y', 'a year', '2001'),
  gMonthDay: moments('--M-D', 'a month and day', '--12-31'),
  gMonth: moments('--M', 'a month', '--12'),
  gDay: moments('---D', 'a day of the month', '---31'),
  duration: { noun: 'a duration', example: 'P1Y2M3DT4H5M6S', read: readDuration, compare: compareDurations },
};
