/** Clock time, segments, seeks and clocks. Times are {@code long} nanoseconds, with {@code ClockTime.NONE} for none. */
package dev.millrace.time;
