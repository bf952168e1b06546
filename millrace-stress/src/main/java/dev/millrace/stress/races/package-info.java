/** jcstress's tests of the core's concurrent parts. */
@NullMarked
package dev.millrace.stress.races;

import org.jspecify.annotations.NullMarked;
