package dev.millrace.cli.media;

import java.nio.file.Path;

/**
 * One input of a batch.
 *
 * @param input the file to read
 * @param output the file or the folder to make, which no other task has
 * @param size the input's bytes, as a measure of the work; at least 1
 */
record Task(Path input, Path output, long size) {}
