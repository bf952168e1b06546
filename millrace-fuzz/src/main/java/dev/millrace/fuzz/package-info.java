/** Fuzzers for the parsers; see docs/fuzzing.md. */
@NullMarked
package dev.millrace.fuzz;

import org.jspecify.annotations.NullMarked;
