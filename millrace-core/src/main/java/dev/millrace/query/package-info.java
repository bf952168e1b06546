/** Queries: immutable, typed questions that are asked of a pad, an element or a bin. */
package dev.millrace.query;
