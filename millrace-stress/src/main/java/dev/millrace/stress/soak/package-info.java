/** The soak run: many pipelines, one after another, in a process that must not grow. */
@NullMarked
package dev.millrace.stress.soak;

import org.jspecify.annotations.NullMarked;
