/**
 * Media on Spark: {@code SparkMedia} converts many files, and the data source {@code millrace} reads their frames.
 */
@org.jspecify.annotations.NullMarked
package dev.millrace.spark;
