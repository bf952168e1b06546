package dev.millrace.caps;

/**
 * Sixty-four bits, such as a set of audio channels.
 *
 * @param bits the bits
 */
public record Bitmask(long bits) {}
