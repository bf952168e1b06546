/**
 * Off-heap memory, buffers and pools. Handles are reference-counted: {@code push} takes ownership, callbacks borrow,
 * {@code retain()} keeps and {@code close()} releases.
 */
package dev.millrace.memory;
