package dev.millrace.video.internal.convert.pass;

/**
 * Where the samples of one component lie.
 *
 * @param plane the plane that holds them
 * @param offset bytes from the start of a row to the first
 * @param step bytes from one to the next
 * @param shiftX log2 of the pixels across that share one
 * @param shiftY log2 of the pixels down that share one
 */
public record Channel(int plane, int offset, int step, int shiftX, int shiftY) {}
