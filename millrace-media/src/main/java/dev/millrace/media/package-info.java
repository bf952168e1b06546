/** The everyday jobs in one call; start at {@link dev.millrace.media.Media}. */
package dev.millrace.media;
