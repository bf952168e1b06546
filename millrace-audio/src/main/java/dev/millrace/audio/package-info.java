/** Raw audio: its formats, its caps and a view of its samples. */
package dev.millrace.audio;
