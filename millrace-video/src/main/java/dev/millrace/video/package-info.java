/**
 * Raw video. {@link dev.millrace.video.VideoInfo} says what a stream's frames are,
 * {@link dev.millrace.video.VideoFrame} gives their pixels, and {@link dev.millrace.video.VideoFilter} is the base of
 * an element that changes them.
 */
package dev.millrace.video;
