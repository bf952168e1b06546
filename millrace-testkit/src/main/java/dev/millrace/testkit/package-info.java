/** Tools for testing elements: {@code Harness}, {@code TestClock} and {@code LeakCheck}. */
package dev.millrace.testkit;
