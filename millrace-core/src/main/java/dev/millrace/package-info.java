/** The entry to Millrace. */
package dev.millrace;
