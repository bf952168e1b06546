/** Pads, elements, bins, the pipeline and its bus. docs/architecture.md gives the threads and the lock order. */
package dev.millrace.graph;
