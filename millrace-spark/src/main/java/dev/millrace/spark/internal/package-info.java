/** The data source and the tasks. */
@org.jspecify.annotations.NullMarked
package dev.millrace.spark.internal;
