/** The examples of the cookbook. */
package dev.millrace.examples;
