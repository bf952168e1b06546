package dev.millrace.ffmpeg.internal.stream;

import dev.millrace.caps.Bytes;
import dev.millrace.memory.Meta;

/**
 * The colours of an indexed picture, where the container holds them.
 *
 * @param colours 256 entries in FFmpeg's layout
 */
public record Palette(Bytes colours) implements Meta {}
