package dev.millrace.ffmpeg.internal.stream;

import dev.millrace.memory.Meta;

/**
 * How much of the sound that starts with this packet is the encoder's padding, in nanoseconds.
 *
 * @param start what to drop from here on, which may reach into later packets
 * @param end what to drop from the end of this packet
 */
public record Trim(long start, long end) implements Meta {}
